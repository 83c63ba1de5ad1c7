//! Puts the page together from the files that are built into the binary.

use std::time::Duration;

use serde_json::{Value, json};

const TEMPLATE: &str = include_str!("../page/index.html");
const STYLE: &str = concat!(include_str!("../page/frame.css"), include_str!("../page/views.css"));
/// Two members of the page's data. `cargo xtask docs` generates the first.
const EXAMPLES: &str = concat!(
    "\"examples\":",
    include_str!("../page/examples.json"),
    ",\"exercises\":",
    include_str!("../page/exercises.json")
);
const WORKER: &str = include_str!("../page/worker.js");
/// A site may run what it carries, and fetch nothing.
const SITE_POLICY: &str = "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; \
    script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; worker-src blob:; style-src 'unsafe-inline'; img-src data:\">\n";

/// Each module after those that it imports.
const MODULES: &[&str] = &[
    include_str!("../page/dom.js"),
    include_str!("../page/storage.js"),
    include_str!("../page/notice.js"),
    include_str!("../page/books.js"),
    include_str!("../page/code.js"),
    include_str!("../page/scrubber.js"),
    include_str!("../page/link.js"),
    include_str!("../page/address.js"),
    include_str!("../page/undo.js"),
    include_str!("../page/engine.js"),
    include_str!("../page/editor.js"),
    include_str!("../page/run.js"),
    include_str!("../page/compare.js"),
    include_str!("../page/step.js"),
    include_str!("../page/chain.js"),
    include_str!("../page/fixpoint.js"),
    include_str!("../page/session.js"),
    include_str!("../page/translate.js"),
    include_str!("../page/trials.js"),
    include_str!("../page/equations.js"),
    include_str!("../page/equiv.js"),
    include_str!("../page/controls.js"),
    include_str!("../page/workbench.js"),
    include_str!("../page/main.js"),
];

/// The modules as one script. Their names are distinct, so dropping imports is all the bundling they need.
pub(crate) fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

fn inline_script() -> String {
    format!("<script type=\"module\">\n{}</script>", script())
}

/// `data` is the members of a JSON object. With no `<` in it, no text can close its element.
fn document(head: &str, data: &str, script: &str) -> String {
    let filled = TEMPLATE.replacen("<!-- style -->", &format!("{head}<style>\n{STYLE}</style>"), 1);
    let data = data.replace('<', "\\u003c");
    // Users' text goes in last, so nothing in it can be taken for a marker.
    filled.replacen(
        "<!-- script -->",
        &format!("<script type=\"application/json\" id=\"data\">{{{data}}}</script>\n{script}"),
        1,
    )
}

pub(crate) fn served(books: &Value) -> String {
    document("", &format!("\"books\":{books},{EXAMPLES}"), "<script type=\"module\" src=\"/page.js\"></script>")
}

/// One self-contained file that shows `handout`.
pub fn export(books: &Value, handout: &Value) -> String {
    document("", &format!("\"books\":{books},\"handout\":{handout}"), &inline_script())
}

/// The whole page as one file. `module` is WebAssembly in zlib's format and then base64, and gets `time` for each answer.
pub fn site(books: &Value, module: &str, time: Duration) -> String {
    let engine = json!({ "worker": WORKER, "seconds": time.as_secs(), "module": module });
    document(SITE_POLICY, &format!("\"books\":{books},{EXAMPLES},\"engine\":{engine}"), &inline_script())
}

/// What a browser gets in place of the page. Backquotes in `why` set off what to type.
pub(crate) fn refusal(why: &str) -> String {
    let text = why.replace('&', "&amp;").replace('<', "&lt;");
    let set =
        |(index, piece): (usize, &str)| if index % 2 == 1 { format!("<code>{piece}</code>") } else { piece.to_owned() };
    let words: String = text.split('`').enumerate().map(set).collect();
    include_str!("../page/refusal.html").replacen("<!-- why -->", &words, 1)
}
