//! Real CAP alerts, and Titan's re-encodings of them.

use std::fs;

use asn1c_rs_runtime::{Enumerated, ber, exer, fi};

use crate::{Outcome, infoset, same};

include!("cap_schema.rs");

use cap_1_2::{Alert, AlertInfo, AlertInfoArea};

/// Titan cannot write the signature of this one.
const NOT_REENCODED: &str = "canada_signed.xml";

pub fn check() -> Outcome<Vec<(String, Outcome)>> {
    let table = fs::read_to_string("cap/expected.tsv")?;
    let rows = table.lines().skip(1).filter_map(|line| line.split_once('\t'));
    let outcomes: Vec<_> = rows.map(|(file, row)| (file.to_owned(), alert(file, row))).collect();
    same("the number of alerts", &outcomes.len(), &fs::read_dir("cap/alerts")?.count())?;
    Ok(outcomes)
}

fn alert(file: &str, row: &str) -> Outcome {
    let original = fs::read(format!("cap/alerts/{file}"))?;
    let alert: Alert = exer::from_slice(&original)?;
    same("the summary", &summary(&alert).as_str(), &row)?;
    if file != NOT_REENCODED {
        let titan = exer::from_slice(&fs::read(format!("cap/reencoded/{file}"))?)?;
        same("Titan's value", &comparable(titan)?, &comparable(alert.clone())?)?;
    }
    let written = exer::to_vec(&alert)?;
    same("our document", &infoset::of(&written)?, &infoset::of(&original)?)?;
    same("the value in our document", &exer::from_slice(&written)?, &alert)?;
    let carried: Alert = fi::from_slice(&fi::to_vec(&alert)?)?;
    same("the value in Fast Infoset", &comparable(carried)?, &comparable(alert.clone())?)?;
    same("the value in BER", &ber::from_slice(&ber::to_vec(&alert)?)?, &alert)
}

/// The alert with its `elem-list` apart, as XML.
fn comparable(mut alert: Alert) -> Outcome<(Alert, Vec<Vec<String>>)> {
    let elements = alert.elem_list.drain(..).map(|it| infoset::of(it.to_string().as_bytes()));
    let elements = elements.collect::<Outcome<_>>()?;
    Ok((alert, elements))
}

/// The columns of `expected.tsv` after the first.
fn summary(alert: &Alert) -> String {
    let infos = &alert.info_list;
    let language =
        |info: &AlertInfo| info.language.as_ref().map_or("absent".into(), |it| it.to_string());
    let languages: Vec<_> = infos.iter().map(language).collect();
    let in_infos = |count: fn(&AlertInfo) -> usize| infos.iter().map(count).sum::<usize>();
    let in_areas = |count: fn(&AlertInfoArea) -> usize| {
        infos.iter().flat_map(|info| &info.area_list).map(count).sum::<usize>()
    };
    let fields = [
        alert.identifier.to_string(),
        alert.sent.to_string(),
        alert.status.name().unwrap_or_default().to_owned(),
        alert.msg_type.name().unwrap_or_default().to_owned(),
        alert.scope.name().unwrap_or_default().to_owned(),
        if infos.is_empty() { "-".to_owned() } else { languages.join(",") },
    ];
    let counts = [
        alert.code_list.len(),
        infos.len(),
        in_infos(|info| info.category_list.len()),
        in_infos(|info| info.response_type_list.len()),
        in_infos(|info| info.event_code_list.len()),
        in_infos(|info| info.parameter_list.len()),
        in_infos(|info| info.resource_list.len()),
        in_infos(|info| info.area_list.len()),
        in_areas(|area| area.polygon_list.len()),
        in_areas(|area| area.circle_list.len()),
        in_areas(|area| area.geocode_list.len()),
        alert.elem_list.len(),
    ];
    fields.into_iter().chain(counts.map(|count| count.to_string())).collect::<Vec<_>>().join("\t")
}
