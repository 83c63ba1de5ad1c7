//! What the page knows of each book before it asks anything.

use denote_dialect::Book;
use denote_kernel::{InputForm, Reading, Rule};
use serde_json::{Value, json};

use crate::internal::DIALECTS;

/// The bundled books.
pub fn books() -> Value {
    DIALECTS.iter().map(|dialect| describe(dialect.book())).collect()
}

fn describe(book: &'static Book) -> Value {
    let reading = |reading: &Reading| {
        let alternative = reading.alternative.map(|(name, says)| json!({ "name": name, "says": says }));
        json!({ "id": reading.id, "says": reading.says, "because": reading.because, "alternative": alternative })
    };
    let rule = |rule: &&'static Rule| {
        let readings = Vec::from_iter(book.readings_of(rule).map(|reading| reading.id));
        json!({ "id": rule.id, "text": rule.text, "ours": rule.ours, "readings": readings })
    };
    json!({
        "name": book.name,
        "title": book.title,
        "keywords": book.vocabulary.keywords,
        "reads": book.input != InputForm::None,
        "writes": book.keeps.output,
        "program_rule": book.program_rule.id,
        "rules": Vec::from_iter(book.rules.iter().map(rule)),
        "readings": Vec::from_iter(book.readings.iter().map(reading)),
    })
}
