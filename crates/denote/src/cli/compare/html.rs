//! A comparison for the browser.

use anyhow::Result;
use denote_compare::Comparison;
use serde_json::json;

use crate::open::Opened;
use crate::page;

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
    page::export_with("compare", opened, result, changed)
}
