// rasn-compiler leaves open types encoded. This reads and writes those of NGAP as its user must.

use rasn::aper;
use rasn::error::{DecodeError, EncodeError};
use rasn::types::Any;

macro_rules! elements {
    ($($id:pat => $ty:ident,)*) => {
        enum Element { $($ty($ty)),* }

        fn decode_element(id: u16, octets: &[u8]) -> Result<Element, DecodeError> {
            match id {
                $($id => aper::decode(octets).map(Element::$ty),)*
                _ => panic!("the table lacks the element {id}"),
            }
        }

        fn encode_element(element: &Element) -> Result<Vec<u8>, EncodeError> {
            match element { $(Element::$ty(value) => aper::encode(value)),* }
        }
    };
}

elements! {
    0 => AllowedNSSAI,
    1 => AMFName,
    10 => AMFUENGAPID,
    15 => Cause,
    21 => PagingDRX,
    27 => GlobalRANNodeID,
    28 => GUAMI,
    34 => MaskedIMEISV,
    36 => MobilityRestrictionList,
    38 => NASPDU,
    74 => PDUSessionResourceSetupListSUReq,
    75 => PDUSessionResourceSetupListSURes,
    80 => PLMNSupportList,
    82 => RANNodeName,
    85 => RANUENGAPID,
    86 => RelativeAMFCapacity,
    90 => RRCEstablishmentCause,
    94 => SecurityKey,
    96 => ServedGUAMIList,
    102 => SupportedTAList,
    112 => UEContextRequest,
    114 => UENGAPIDs,
    119 => UESecurityCapabilities,
    121 => UserLocationInformation,
}

/// The fields of every message have the form of this one's.
type Field = AnonymousNGSetupRequestProtocolIEs;
type Pdu = (NGAPPDU, Vec<(u16, AnonymousNGSetupRequestProtocolIEsCriticality, Element)>);

fn body(pdu: &mut NGAPPDU) -> &mut Any {
    match pdu {
        NGAPPDU::initiatingMessage(InitiatingMessage { value, .. })
        | NGAPPDU::successfulOutcome(SuccessfulOutcome { value, .. }) => value,
        NGAPPDU::unsuccessfulOutcome(_) => panic!("no message is a failure"),
    }
}

fn decode_pdu(octets: &[u8]) -> Result<Pdu, DecodeError> {
    let mut pdu = aper::decode(octets)?;
    let body = std::mem::replace(body(&mut pdu), Any::new(Vec::new()));
    let fields = aper::decode::<NGSetupRequest>(body.as_bytes())?.protocol_ies.0;
    let elements = fields.iter().map(|Field { id, criticality, value }| {
        Ok((*id, *criticality, decode_element(*id, value.as_bytes())?))
    });
    Ok((pdu, elements.collect::<Result<_, DecodeError>>()?))
}

fn encode_pdu((pdu, elements): &Pdu) -> Result<Vec<u8>, EncodeError> {
    let fields = elements.iter().map(|(id, criticality, element)| {
        Ok(Field::new(*id, *criticality, Any::new(encode_element(element)?)))
    });
    let fields = NGSetupRequestProtocolIEs(fields.collect::<Result<_, EncodeError>>()?);
    let mut pdu = pdu.clone();
    *body(&mut pdu) = Any::new(aper::encode(&NGSetupRequest::new(fields))?);
    aper::encode(&pdu)
}

/// The jobs for a message, if it is encoded again as it came.
pub fn prepare(_: &str, octets: &'static [u8]) -> Result<Jobs, String> {
    jobs(octets, decode_pdu, encode_pdu)
}
