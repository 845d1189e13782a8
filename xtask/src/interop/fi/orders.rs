//! A large document of records. The benchmarks include this file too.

/// 42,000 orders, in 10,139,281 octets.
pub(crate) fn records() -> String {
    let order = |i: u64| {
        let (status, cents) = (["open", "paid", "sent"][i as usize % 3], i * 104_729 % 100_000);
        format!(
            "<order id=\"{i}\" status=\"{status}\"><customer>Customer {}</customer>\
             <date>2024-{:02}-{:02}</date><item sku=\"SKU-{}\"><quantity>{}</quantity>\
             <price currency=\"EUR\">{}.{:02}</price></item>\
             <note>Deliver parcel {} to the side entrance</note></order>",
            i * 7919 % 5000,
            i % 12 + 1,
            i % 28 + 1,
            i * 31 % 2000,
            i % 50 + 1,
            cents / 100,
            cents % 100,
            i * 2_654_435_761 % (1 << 32),
        )
    };
    let orders: String = (0..42_000).map(order).collect();
    let declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";
    format!("{declaration}\n<orders xmlns=\"urn:example:orders\">{orders}</orders>")
}
