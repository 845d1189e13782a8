//! The messages of `vectors/traffic` decode strictly and are written back as they came.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use asn1c_rs::workbench::{Schema, Type, Workbench};
use asn1c_rs_runtime::Rules;

use crate::messages::Message;
use crate::project;

/// The types of the messages whose senders knew fewer extension additions than the modules have.
/// PER states that number (X.691 19.8) and JER does not, so only their values survive JER.
const FROM_OLDER_SENDERS: &[&str] = &["CG-ConfigInfo", "UE-MRDC-Capability"];

/// Loads each set of modules once, since that takes longer than all of its messages.
pub(super) fn check(only: &str) -> Result<()> {
    let mut sets = BTreeMap::<_, Vec<_>>::new();
    for message in Message::all()? {
        sets.entry(message.set.clone()).or_default().push(message);
    }
    let sets: Vec<_> = sets.into_iter().filter(|(set, _)| set.contains(only)).collect();
    let count: usize = sets.iter().map(|(_, messages)| messages.len()).sum();
    ensure!(count > 0, "there are no messages");
    let faults = project::in_parallel(&sets, |(set, messages)| count_faults(set, messages))?;
    let faults = faults.into_iter().sum::<Result<usize>>()?;
    ensure!(faults == 0, "{faults} of {count} messages do not survive");
    println!("{count} messages are written back byte for byte, and survive JER");
    Ok(())
}

fn count_faults(set: &str, messages: &[Message]) -> Result<usize> {
    let schema = Schema::load([project::shared().join("corpus/modules").join(set)])?;
    let (mut bench, types, mut faults) = (schema.workbench(), schema.types(), 0);
    for message in messages {
        if let Err(fault) = relay(&mut bench, &types, message) {
            faults += 1;
            println!("line {}, {set} {}: {fault:#}", message.line, message.type_name);
        }
    }
    Ok(faults)
}

fn relay(bench: &mut Workbench, types: &[Type], message: &Message) -> Result<()> {
    let (ty, rules, octets) = (message.type_in(types)?, message.rules, &message.octets);
    let value = bench.decode(ty, rules, octets).context("decoding")?;
    ensure!(bench.encode(ty, rules, &value).context("encoding")? == *octets, "the octets change");
    let json = bench.encode(ty, Rules::Jer, &value).context("encoding JER")?;
    let relayed = bench.decode(ty, Rules::Jer, &json).context("decoding JER")?;
    let written = bench.encode(ty, rules, &relayed).context("encoding after JER")?;
    if FROM_OLDER_SENDERS.contains(&message.type_name.as_str()) {
        let reread = bench.decode(ty, rules, &written).context("decoding after JER")?;
        ensure!(bench.encode(ty, Rules::Jer, &reread)? == json, "the value changes by way of JER");
    } else {
        ensure!(written == *octets, "the octets change by way of JER");
    }
    Ok(())
}
