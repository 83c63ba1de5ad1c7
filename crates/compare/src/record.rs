//! Records a run as facts about the user's own statements, so that runs in different books line up.
//!
//! A first run keeps one hash for each chunk of facts. A second keeps the facts of the one chunk in
//! which two runs part. So memory stays small however long they agree.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use denote_dialect::{Mark, Marks, Role};
use denote_kernel::{Applied, Effect, Flow, Inspect, Kind, Observer, Point, Rule, Site, Value};

const CHUNK: usize = 256;

/// One execution of one of the user's statements.
pub struct Fact {
    pub mark: Mark,
    pub rule: &'static Rule,
    pub clause: Option<&'static str>,
    /// What it stored, read, wrote or decided. `None` is an error.
    pub value: Option<Value>,
    /// How often the statement had been executed before.
    pub visit: u64,
    /// Its expressions, in the order in which they got their values.
    pub parts: Vec<Part>,
}

pub struct Part {
    pub mark: Mark,
    pub rule: &'static Rule,
    pub value: Option<Value>,
}

/// Books that differ only in calling `true` 1 do not part.
pub fn alike(a: &Option<Value>, b: &Option<Value>) -> bool {
    a.as_ref().map(Value::as_number) == b.as_ref().map(Value::as_number)
}

#[derive(Default)]
pub struct Record {
    pub chunks: Vec<u64>,
    /// The facts of the chunk that was asked for.
    pub facts: Vec<Fact>,
    pub values: Vec<String>,
    pub write_rule: Option<&'static Rule>,
    /// The statement that gave the first error, if it is one of the user's.
    pub failed_at: Option<Mark>,
    /// The values did not fit in what may be held.
    pub overflowed: bool,
}

pub struct Recorder<'m> {
    marks: &'m Marks,
    /// The output is a variable, so a written value is that of the last expression.
    encoded_output: bool,
    wanted_chunk: Option<usize>,
    room: usize,
    record: Record,
    count: usize,
    hasher: DefaultHasher,
    parts: Vec<Part>,
    visits: HashMap<u32, u64>,
    failed: bool,
}

impl<'m> Recorder<'m> {
    pub fn new(marks: &'m Marks, encoded_output: bool, wanted_chunk: Option<usize>, room: usize) -> Recorder<'m> {
        let (record, hasher) = (Record::default(), DefaultHasher::new());
        Recorder {
            marks,
            encoded_output,
            wanted_chunk,
            room,
            record,
            count: 0,
            hasher,
            parts: Vec::new(),
            visits: HashMap::new(),
            failed: false,
        }
    }

    pub fn finish(mut self) -> Record {
        self.record.chunks.push(self.hasher.finish());
        self.record
    }

    fn wrote(&mut self, value: &Value, rule: &'static Rule) -> Flow {
        let text = match value.as_number() {
            Value::Int(n) => n.to_string(),
            other => other.to_string(),
        };
        self.record.write_rule = Some(rule);
        self.record.overflowed = text.len() >= self.room;
        if self.record.overflowed {
            return Flow::Stop;
        }
        self.room -= text.len() + 1;
        self.record.values.push(text);
        Flow::Continue
    }

    fn add(&mut self, fact: Fact) {
        // An error is the same fact wherever in a statement's translation it shows.
        fact.value.as_ref().map(|value| (fact.mark.focus, value.as_number())).hash(&mut self.hasher);
        if self.wanted_chunk == Some(self.count / CHUNK) {
            self.record.facts.push(fact);
        }
        self.count += 1;
        if self.count.is_multiple_of(CHUNK) {
            self.record.chunks.push(self.hasher.finish());
        }
    }
}

impl Observer for Recorder<'_> {
    fn wants(&self, site: &Site) -> bool {
        match site.rule.kind {
            Kind::Statement | Kind::Choice | Kind::Loop => true,
            Kind::Expression | Kind::Truth => {
                (self.encoded_output || self.wanted_chunk.is_some())
                    && self.marks.expressions.at(site.focus.start).is_some()
            }
            _ => false,
        }
    }

    fn evaluated(&mut self, site: &Site, _: Option<&'static str>, value: Option<Value>) {
        if self.wanted_chunk != Some(self.count / CHUNK) {
            self.parts.clear();
        }
        self.parts.extend(self.marks.expressions.at(site.focus.start).map(|mark| Part {
            mark,
            rule: site.rule,
            value,
        }));
    }

    fn leave(&mut self, point: &Point, applied: Applied, _: &dyn Inspect) -> Flow {
        if self.failed {
            return Flow::Continue;
        }
        let (rule, mark) = (point.site.rule, self.marks.statements.at(point.site.focus.start));
        let role = mark.map(|mark| mark.role);
        let (value, written) = match applied.effects.into_iter().next() {
            _ if applied.failed => (None, false),
            Some(Effect::Wrote(n)) => (Some(Value::Int(n)), true),
            _ if role == Some(Role::Write) => (self.parts.last().and_then(|part| part.value.clone()), true),
            Some(Effect::Assigned(_, value)) => (Some(value), false),
            _ => (Some(Value::Truth(applied.clause == Some("true"))), false),
        };
        if let Some(value) = value.as_ref().filter(|_| written)
            && self.wrote(value, rule) == Flow::Stop
        {
            return Flow::Stop;
        }
        if applied.failed {
            (self.failed, self.record.failed_at) = (true, mark);
        }
        if let Some(mark) = mark.filter(|mark| mark.role != Role::Prepare || applied.failed) {
            let parts = std::mem::take(&mut self.parts);
            let counted =
                self.wanted_chunk.map(|_| *self.visits.entry(mark.focus.start).and_modify(|n| *n += 1).or_default());
            self.add(Fact { mark, rule, clause: applied.clause, value, visit: counted.unwrap_or(0), parts });
        }
        if self.wanted_chunk.is_some_and(|wanted| self.count / CHUNK > wanted) { Flow::Stop } else { Flow::Continue }
    }
}
