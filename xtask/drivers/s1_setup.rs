//! Builds one S1SetupRequest in each style. In style 2 no id and no criticality is written.

use std::error::Error;

use asn1c_rs_runtime::{BitString, aper};

mod style_1 {
    include!("style_1.rs");
}

mod style_2 {
    include!("style_2.rs");
}

const PLMN: [u8; 3] = [0x00, 0xF1, 0x10];

fn in_style_2() -> Result<Vec<u8>, Box<dyn Error>> {
    use style_2::{s1ap_ies::*, s1ap_pdu_contents::*, s1ap_pdu_descriptions::*};

    let enb_id = EnbId::MacroEnbId(BitString::from_u64(0x19B, 20)?);
    let plmn = PlmnIdentity(PLMN.into());
    let area = SupportedTasItem::new([0, 7].into(), [plmn.clone()].into());
    let ies = [
        S1SetupRequestIesValue::GlobalEnbId(GlobalEnbId::new(plmn, enb_id)),
        S1SetupRequestIesValue::EnbName("north".parse()?),
        S1SetupRequestIesValue::SupportedTas([area].into()),
        S1SetupRequestIesValue::DefaultPagingDrx(PagingDrx::V128),
    ];
    let request = S1SetupRequest::new(ies.try_into()?);
    let pdu = S1apPdu::InitiatingMessage(InitiatingMessageValue::S1Setup(request).try_into()?);
    Ok(aper::to_vec(&pdu)?)
}

fn in_style_1() -> Result<Vec<u8>, Box<dyn Error>> {
    use style_1::s1ap_common_data_types::{Criticality::*, ProcedureCode, ProtocolIeId};
    use style_1::s1ap_containers::{
        ProtocolIeFieldS1SetupRequestIEs as Field, ProtocolIeFieldS1SetupRequestIEsValue as Value,
    };
    use style_1::{s1ap_i_es::*, s1ap_pdu_contents::*, s1ap_pdu_descriptions::*};

    let enb_id = EnbId::MacroEnbId(BitString::from_u64(0x19B, 20)?);
    let plmn = PlmNidentity::from(&PLMN[..]);
    let area = SupportedTAsItem::new(Tac::from(&[0, 7][..]), vec![plmn.clone()].into());
    let ies = vec![
        Field::new(ProtocolIeId(59), Reject, Value::GlobalEnbId(GlobalEnbId::new(plmn, enb_id))),
        Field::new(ProtocolIeId(60), Ignore, Value::EnBname("north".parse()?)),
        Field::new(ProtocolIeId(64), Reject, Value::SupportedTAs(vec![area].into())),
        Field::new(ProtocolIeId(137), Ignore, Value::PagingDrx(PagingDrx::V128)),
    ];
    let value = InitiatingMessageValue::S1SetupRequest(S1SetupRequest::new(ies.into()));
    let pdu = S1apPdu::InitiatingMessage(InitiatingMessage::new(ProcedureCode(17), Reject, value));
    Ok(aper::to_vec(&pdu)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (first, second) = (in_style_1()?, in_style_2()?);
    if first != second {
        return Err(format!("style 1 gives {first:02X?}, and style 2 {second:02X?}").into());
    }
    println!("both styles give the same {} octets", first.len());
    Ok(())
}
