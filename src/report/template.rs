//! Workbooks to fill in, in the layout that `import` reads. Their figures are invented.

use super::{Cell, Sheet};

/// A sheet from lines of comma-separated cells, the header first.
fn sheet(title: &str, lines: &[&str]) -> Sheet {
    let mut sheet = Sheet::new(title, lines[0].split(','));
    let cell = |text: &str| {
        text.parse().map_or_else(|_| if text.is_empty() { Cell::Empty } else { text.into() }, Cell::Number)
    };
    lines[1..].iter().for_each(|line| sheet.push(line.split(',').map(cell)));
    sheet
}

/// The sheets for a kind of scenario, if it can be imported from tables.
pub fn template(kind: &str) -> Option<Vec<Sheet>> {
    let chain = || {
        let items = [
            "item,name,party,setup_cost,holding_cost,lead_time,opening_stock,min_lot,lot_multiple",
            "lamp,Desk lamp,maker,60,2.5,0,0,,",
            "cable,Cable,maker,25,0.05,0,20,,50",
            "shade,Glass shade,glassworks,300,2,1,0,,",
        ];
        let bill = ["parent,component,quantity", "lamp,shade,1", "lamp,cable,1.5"];
        vec![
            sheet("Items", &items),
            sheet("Bill of materials", &bill),
            sheet("Demand", &["item,1,2,3,4,5,6", "lamp,0,30,35,30,40,45"]),
        ]
    };
    let tasks = [
        "task,name,time,predecessors",
        "frame,Fit the frame,12.5,",
        "motor,Fit the motor,18,frame",
        "cable,Wire it,11,motor",
        "guard,Fit the guard,16,motor; cable",
    ];
    match kind {
        "chain" => Some(chain()),
        "line" => Some(vec![sheet("Tasks", &tasks)]),
        _ => None,
    }
}
