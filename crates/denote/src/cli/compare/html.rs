//! A comparison for the browser.

use std::path::Path;

use anyhow::Result;
use denote::questions;
use denote_compare::Comparison;
use serde_json::{Value, json};

use crate::open::Opened;
use crate::{console, page};

/// The page has the equations of the built-in books only, so those of a changed book travel with the program's own.
pub fn export(comparison: &Comparison, opened: &Opened) -> Result<()> {
    let (mut result, mut changed) = (serde_json::to_value(comparison)?, Vec::new());
    for (index, parting) in comparison.partings.iter().enumerate() {
        let Some(equations) = &parting.equations else { continue };
        let sides = equations.iter().enumerate().map(|(at, rule)| {
            // A copy of a book may have kept its name, and so its ids.
            let is_clash = at > 0 && rule.id == equations[0].id;
            let id = if is_clash { format!("{} (change {})", rule.id, index + 1) } else { rule.id.to_owned() };
            changed.push(json!({ "id": id, "text": rule.text, "ours": rule.ours, "readings": [] }));
            json!({ "langs": [], "rules": [id] })
        });
        result["partings"][index]["sides"] = sides.collect();
    }
    if changed.is_empty() {
        return page::export("compare", opened, result);
    }
    let mut own = questions::describe(opened.engine.book());
    if let Value::Array(rules) = &mut own["rules"] {
        rules.extend(changed);
    }
    let set = Vec::from_iter(comparison.start.iter().map(|(name, value)| format!("{name}={value}"))).join(", ");
    let name = Path::new(&opened.text.name).file_name().unwrap_or_default().to_string_lossy();
    let (program, readings) = (opened.source.text, &opened.source.settings.readings);
    let handout = json!({
        "view": "compare", "name": name, "lang": comparison.lang, "own": own, "program": program,
        "input": comparison.input, "readings": readings, "set": set, "result": result,
    });
    console::print_raw(denote_playground::export(&questions::books()?, &handout).as_bytes())
}
