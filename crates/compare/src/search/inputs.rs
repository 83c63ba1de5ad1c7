//! The inputs that a search tries.
//!
//! Beside all short inputs of small numbers, there are inputs that fit the program: the source is run on
//! a long stream, and the input is as much of it as was read. A stream that makes some test come out in a
//! new way is varied at each position, so that the search gets behind one test after another.

use std::collections::{BTreeSet, HashSet, VecDeque};

use denote_dialect::common::{Program, Term, each_part, each_statement};
use denote_dialect::{Marks, Role, Source};
use denote_kernel::{Applied, Arithmetic, Context, Flow, Halt, Input, Int, Kind, Observer, Site, Span, Value};

/// The numbers to try in a short input of each length, from 1 on.
const SMALL: [&[i64]; 3] = [&[0, 1, -1, 2, -2, 3, 7, -7], &[0, 1, -1, 2, 3, 7], &[0, 1, -1, 2]];
const MAX_CONSTANTS: usize = 16;
/// The most numbers in one input.
const STREAM: usize = 200;
const MAX_FITTED: usize = 400;
const MAX_PROBES: usize = 3000;
/// In statements and expressions evaluated, and bytes of the program.
const MAX_WORK: usize = 5_000_000;

type Numbers = Vec<Int>;

pub struct Candidate {
    pub input: String,
    /// It has as many numbers as the source reads from it.
    pub fits: bool,
}

/// Shorter inputs first, then smaller numbers.
pub fn candidates(source: Source, tree: &Program) -> Result<Vec<Candidate>, Halt> {
    let marks = Marks::identity(tree);
    let mut probe = Probe { source, marks: &marks, reads: 0, work: 0, outcomes: HashSet::new() };
    let mut fitting = fitted(&mut probe, &pool(tree))?;
    let mut all = short();
    for input in &all {
        if probe.work < MAX_WORK && probe.reads_from(input)? == input.len() {
            fitting.insert(input.clone());
        }
    }
    all.extend(fitting.iter().cloned());
    let size = |n: &Int| n.small().map_or(u64::MAX, i64::unsigned_abs);
    all.sort_by_cached_key(|input| (input.len(), input.iter().map(size).fold(0, u64::saturating_add)));
    let mut seen = HashSet::new();
    let fresh = all.iter().filter(|&input| seen.insert(input));
    Ok(fresh.map(|input| Candidate { input: written(input), fits: fitting.contains(input) }).collect())
}

fn written(numbers: &[Int]) -> String {
    numbers.iter().map(Int::to_string).collect::<Vec<_>>().join(" ")
}

fn short() -> Vec<Numbers> {
    let mut all = vec![Vec::new()];
    for (index, numbers) in SMALL.iter().enumerate() {
        let longer = |inputs: Vec<Numbers>, _| {
            inputs.iter().flat_map(|input| numbers.iter().map(|&n| [&input[..], &[n.into()]].concat())).collect()
        };
        all.extend((0..=index).fold(vec![Vec::new()], longer));
    }
    all
}

/// Small numbers, then the program's constants with their neighbours and opposites.
fn pool(tree: &Program) -> Numbers {
    let mut constants = Vec::new();
    each_statement(&tree.body, &mut |statement| {
        statement.kind.expression().into_iter().for_each(|expression| {
            each_part(expression, &mut |part| match &part.kind {
                Term::Integer(n) if constants.len() < MAX_CONSTANTS && n.bits() < 1000 && !constants.contains(n) => {
                    constants.push(n.clone());
                }
                _ => {}
            });
        });
    });
    let near = |n: &Int| {
        let beside = |by: i64| Arithmetic::Add.apply(n, &by.into(), 1000).ok();
        [Some(n.clone()), beside(1), beside(-1), Some(n.negated())].into_iter().flatten()
    };
    let mut seen = BTreeSet::new();
    let all = SMALL[0].iter().map(|&n| n.into()).chain(constants.iter().flat_map(near));
    all.filter(|n| seen.insert(n.clone())).collect()
}

fn fitted(probe: &mut Probe, pool: &[Int]) -> Result<BTreeSet<Numbers>, Halt> {
    let stream = |number: &dyn Fn(i64) -> Int| (0..STREAM as i64).map(number).collect::<Numbers>();
    // Unlike numbers show a grouping, and a loop that waits for a sentinel needs some before it.
    let mut queue =
        VecDeque::from([stream(&|at| (at + 1).into()), stream(&|_| Int::ZERO), stream(&|at| (9 - at % 9).into())]);
    queue.extend(pool.iter().map(|n| stream(&|_| n.clone())));
    queue.extend(pool.iter().map(|n| stream(&|at| if at < 3 { (at + 2).into() } else { n.clone() })));

    let mut found = BTreeSet::new();
    for number in 0..MAX_PROBES {
        let go_on = found.len() < MAX_FITTED && probe.work < MAX_WORK;
        let Some(stream) = queue.pop_front().filter(|_| go_on) else { break };
        let known = probe.outcomes.len();
        if probe.reads_from(&stream)? > STREAM {
            continue;
        }
        found.insert(stream[..probe.reads].to_vec());
        if number < 2 || probe.outcomes.len() > known {
            for (n, at) in pool.iter().flat_map(|n| (0..probe.reads).map(move |at| (n, at))).take(MAX_FITTED / 2) {
                queue.push_back([&stream[..at], std::slice::from_ref(n), &stream[at + 1..]].concat());
            }
        }
    }
    Ok(found)
}

/// Counts the reads of a run, and collects the ways in which the tests have come out.
struct Probe<'p> {
    source: Source<'p>,
    marks: &'p Marks,
    reads: usize,
    work: usize,
    outcomes: HashSet<(Span, &'static str)>,
}

impl Probe<'_> {
    /// How many numbers the source reads or tries to.
    fn reads_from(&mut self, numbers: &[Int]) -> Result<usize, Halt> {
        let Source { text, program, settings, .. } = self.source;
        settings.may_go_on()?;
        (self.reads, self.work) = (0, self.work + text.len());
        let mut context = Context::new(text, settings, Input::text(&written(numbers)), None).observed_by(self);
        context.summarise = false;
        program.run(context)?;
        Ok(self.reads)
    }
}

impl Observer for Probe<'_> {
    fn wants(&self, site: &Site) -> bool {
        site.rule.branches.contains(&"true") || self.marks.statements.at(site.focus.start).is_some()
    }

    fn evaluated(&mut self, site: &Site, clause: Option<&'static str>, _: Option<Value>) {
        self.work += 1;
        self.outcomes.extend(clause.map(|clause| (site.focus, clause)));
    }

    fn leave(&mut self, site: &Site, applied: Applied) -> Flow {
        let statement = self.marks.statements.at(site.focus.start);
        let is_read = statement.is_some_and(|mark| mark.role == Role::Read) && site.rule.kind == Kind::Statement;
        self.reads += usize::from(is_read);
        self.evaluated(site, applied.clause, None);
        if self.reads > STREAM { Flow::Stop } else { Flow::Continue }
    }
}
