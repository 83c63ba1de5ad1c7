//! The inputs that a search tries.
//!
//! Beside all short inputs of small numbers, there are inputs that fit the program: the source is run on
//! a long stream, and the input is as much of it as was read. A stream that makes some test come out in a
//! new way is varied at each position, so that the search gets behind one test after another.

use std::collections::{BTreeSet, HashSet, VecDeque};

use denote_dialect::common::{Program, Term, each_part, each_statement};
use denote_dialect::{Marks, Role, Source};
use denote_kernel::{Applied, Context, Flow, Halt, Input, Inspect, Int, Observer, Point, Site, Span, Value};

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

/// Shorter inputs first, then smaller numbers.
pub fn inputs(source: Source, tree: &Program) -> Result<Vec<String>, Halt> {
    let mut all = short();
    all.extend(fitted(source, tree)?);
    let size = |n: &Int| n.small().map_or(u64::MAX, i64::unsigned_abs);
    all.sort_by_cached_key(|input| (input.len(), input.iter().map(size).fold(0, u64::saturating_add)));
    let mut seen = HashSet::new();
    Ok(all.iter().map(|input| written(input)).filter(|input| seen.insert(input.clone())).collect())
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
        let beside = |by: i64| denote_kernel::Arithmetic::Add.apply(n, &by.into(), 1000).ok();
        [Some(n.clone()), beside(1), beside(-1), Some(n.negated())].into_iter().flatten()
    };
    let mut seen = BTreeSet::new();
    let all = SMALL[0].iter().map(|&n| n.into()).chain(constants.iter().flat_map(near));
    all.filter(|n| seen.insert(n.clone())).collect()
}

fn fitted(source: Source, tree: &Program) -> Result<Vec<Numbers>, Halt> {
    let (pool, marks) = (pool(tree), Marks::identity(tree));
    let stream = |number: &dyn Fn(i64) -> Int| (0..STREAM as i64).map(number).collect::<Numbers>();
    // Unlike numbers show a grouping, and a loop that waits for a sentinel needs some before it.
    let mut queue =
        VecDeque::from([stream(&|at| (at + 1).into()), stream(&|_| Int::ZERO), stream(&|at| (9 - at % 9).into())]);
    queue.extend(pool.iter().map(|n| stream(&|_| n.clone())));
    queue.extend(pool.iter().map(|n| stream(&|at| if at < 3 { (at + 2).into() } else { n.clone() })));

    let mut probe = Probe { marks: &marks, reads: 0, work: 0, outcomes: HashSet::new() };
    let mut found = BTreeSet::new();
    for number in 0..MAX_PROBES {
        let go_on = found.len() < MAX_FITTED && probe.work < MAX_WORK;
        let Some(stream) = queue.pop_front().filter(|_| go_on) else { break };
        source.settings.may_go_on()?;
        let known = probe.outcomes.len();
        (probe.reads, probe.work) = (0, probe.work + source.text.len());
        let input = Input::text(&written(&stream));
        let mut context = Context::new(source.text, source.settings, input, None).observed_by(&mut probe);
        context.summarise = false;
        source.program.run(context)?;
        if probe.reads > STREAM {
            continue;
        }
        found.insert(stream[..probe.reads].to_vec());
        if number < 2 || probe.outcomes.len() > known {
            for (n, at) in pool.iter().flat_map(|n| (0..probe.reads).map(move |at| (n, at))).take(MAX_FITTED / 2) {
                queue.push_back([&stream[..at], std::slice::from_ref(n), &stream[at + 1..]].concat());
            }
        }
    }
    Ok(found.into_iter().collect())
}

/// Counts the reads of a run, and collects the ways in which the tests have come out.
struct Probe<'p> {
    marks: &'p Marks,
    reads: usize,
    work: usize,
    outcomes: HashSet<(Span, &'static str)>,
}

impl Observer for Probe<'_> {
    fn wants(&self, site: &Site) -> bool {
        site.rule.branches.contains(&"true") || self.marks.statements.at(site.focus.start).is_some()
    }

    fn evaluated(&mut self, site: &Site, clause: Option<&'static str>, _: Option<Value>) {
        self.work += 1;
        self.outcomes.extend(clause.map(|clause| (site.focus, clause)));
    }

    fn leave(&mut self, point: &Point, applied: Applied, _: &dyn Inspect) -> Flow {
        let (site, statement) = (point.site, self.marks.statements.at(point.site.focus.start));
        let is_read =
            statement.is_some_and(|mark| mark.role == Role::Read) && site.rule.kind == denote_kernel::Kind::Statement;
        self.reads += usize::from(is_read);
        self.evaluated(&site, applied.clause, None);
        if self.reads > STREAM { Flow::Stop } else { Flow::Continue }
    }
}
