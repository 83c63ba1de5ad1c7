//! Puts the page together from the files that are built into the binary.

use serde_json::Value;

const TEMPLATE: &str = include_str!("../page/index.html");
const STYLE: &str = include_str!("../page/style.css");
const EXAMPLES: &str = include_str!("../page/examples.json");

/// Each module after those that it imports.
const MODULES: [&str; 10] = [
    include_str!("../page/dom.js"),
    include_str!("../page/books.js"),
    include_str!("../page/code.js"),
    include_str!("../page/link.js"),
    include_str!("../page/editor.js"),
    include_str!("../page/compare.js"),
    include_str!("../page/step.js"),
    include_str!("../page/fixpoint.js"),
    include_str!("../page/workbench.js"),
    include_str!("../page/main.js"),
];

/// The modules as one script. Their names are distinct, so dropping imports is all the bundling they need.
pub(crate) fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// JSON that is safe inside a `<script>` element: with no `<`, no text can close it.
fn embedded(json: &str) -> String {
    json.replace('<', "\\u003c")
}

fn document(data: &str, script: &str) -> String {
    let filled = TEMPLATE.replacen("<!-- style -->", &format!("<style>\n{STYLE}</style>"), 1);
    // Users' text goes in last, so nothing in it can be taken for a marker.
    filled.replacen(
        "<!-- script -->",
        &format!("<script type=\"application/json\" id=\"data\">{}</script>\n{script}", embedded(data)),
        1,
    )
}

pub(crate) fn served(books: &Value) -> String {
    document(
        &format!("{{\"books\":{books},\"examples\":{EXAMPLES}}}"),
        "<script type=\"module\" src=\"/page.js\"></script>",
    )
}

/// One self-contained file that shows `handout`.
pub fn export(books: &Value, handout: &Value) -> String {
    document(
        &format!("{{\"books\":{books},\"handout\":{handout}}}"),
        &format!("<script type=\"module\">\n{}</script>", script()),
    )
}
