//! Specialises the equations to the program, by remembering what the machine did.
//!
//! Most transitions of a loop's turn are the same on every turn: equations are chosen, phrases matched, and closures
//! built and called. So once a call has been made a few times, the machine makes it in a dry run, with unknowns in the
//! place of its numbers and tables, and *records* the little that it does with those. The record is a *path*:
//!
//! 1. *probes*, which take the arguments apart, calculate, and test that all is as it was when it was recorded;
//! 2. *steps*, which tell the events, and build the configuration in which the dry run stopped.
//!
//! To *follow* a path is to make all those transitions at once. Probes may read input ahead, but leave the
//! configuration alone. So if one fails, the machine is still at the call. It makes the transitions one by one, or
//! records them as a branch at that probe.
//!
//! A path starts at a *landmark*: the call of a statement, of a recursive function, or one that unfolds a loop. It ends
//! at the next unfolding, or where it gives a value to frames that it cannot take in. One that is long, or one of many,
//! ends at a landmark.
//!
//! No rule of the notation is written here a second time. What the machine does with a value that is not unknown leaves
//! no trace in a path, and a probe applies the machine's own operators.

mod follow;
mod path;
mod record;
mod residual;
mod shape;
mod tape;
mod unwind;

use std::cell::{Cell, OnceCell, RefCell};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use denote_kernel::Halt;
use foldhash::HashMap;

use self::follow::Followed;
pub(super) use self::follow::Registers;
use self::path::Path;
pub(super) use self::tape::Tape;
use super::{Machine, Next, Sight, Watcher};
use crate::compile::code::{Callee, Id};
use crate::value::Value;

/// When a call is recorded. It makes no difference to what a run does or a watcher is told.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Specialising {
    /// Once it has been made so often that a record is likely to pay.
    #[default]
    WhenOften,
    AtOnce,
    Never,
}

/// A recording takes as long as a few plain turns. An unfolding's path takes in the statements of its body, so it is
/// recorded before they are.
const MISSES_OF_AN_UNFOLDING: u32 = 3;
const MISSES_OF_ANOTHER_CALL: u32 = 12;
/// With this many paths from one call, a new one ends soon after it branches off, or n tests in a row would give 2ⁿ.
const LONG_PATHS: u32 = 12;
const MAX_PATHS: u32 = 200;
/// A dry run or a probe knows no state to stop in, so after this much work it gives up and leaves the limits to the machine.
const WORK_ASIDE: u64 = 100_000;
/// Recordings that come to nothing may take a quarter of that, and one part in so many of the run's.
const SHARE_IN_VAIN: u64 = 32;
/// A tree that is this far in debt is left alone, and each call that passes it by pays a little back.
const MAX_CREDIT: i64 = 20_000;
/// What things cost, where the work of one application is 1.
const COST_OF_RECORDING: i64 = 4;
const PROBES_AN_APPLICATION: usize = 4;
/// These bound the memory of a program's paths, at some 50 MB.
const MAX_LANDMARKS: usize = 100_000;
const MAX_SIZE: usize = 500_000;

/// A call, with all that its transitions depend on besides its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Landmark {
    callee: Callee,
    arguments: u32,
    phrase: (u32, u32),
    from: Id,
    sight: Sight,
    conditions: u8,
}

/// The phrase and the caller tell almost all landmarks apart.
impl Hash for Landmark {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u128(u128::from(self.phrase.0) << 64 | u128::from(self.phrase.1) << 32 | u128::from(self.from));
    }
}

/// The paths from one landmark.
#[derive(Default)]
struct Tree {
    first: Branch,
    paths: Cell<u32>,
    /// The work that its paths have saved, less what recording and probing in vain have cost. A call whose argument
    /// is a new chain of closures each time, as a state that is a λ may be, gets no path that fits twice.
    credit: Cell<i64>,
}

impl Tree {
    fn earn(&self, work: i64) {
        self.credit.set((self.credit.get() + work).min(MAX_CREDIT));
    }
}

/// The way on from a landmark, or from a probe that has failed.
#[derive(Default)]
struct Branch {
    path: OnceCell<Box<Path>>,
    /// How often it was wanted while it had no path.
    misses: Cell<u32>,
}

/// All the paths of a program, which its runs share.
#[derive(Default)]
pub(crate) struct Paths {
    /// The equations that applied, under the readings of the runs that recorded them.
    active: Vec<bool>,
    trees: RefCell<HashMap<Landmark, Rc<Tree>>>,
    size: Cell<usize>,
}

impl Paths {
    /// Those of `shared`, unless they are for other readings.
    pub(super) fn for_equations(active: &[bool], shared: &RefCell<Rc<Paths>>) -> Rc<Paths> {
        if shared.borrow().active != active {
            shared.replace(Rc::new(Paths { active: active.to_vec(), ..Paths::default() }));
        }
        shared.borrow().clone()
    }

    fn tree(&self, landmark: Landmark) -> Option<Rc<Tree>> {
        let mut trees = self.trees.borrow_mut();
        if let Some(tree) = trees.get(&landmark) {
            return Some(tree.clone());
        }
        (trees.len() < MAX_LANDMARKS).then(|| trees.entry(landmark).or_default().clone())
    }
}

impl Branch {
    /// Counts a miss, and tells whether to record now. After each recording that fails, the wait is twice as long.
    fn is_due(&self, first: u32) -> bool {
        let misses = self.misses.get().saturating_add(1);
        self.misses.set(misses);
        misses.is_multiple_of(first) && (misses / first).is_power_of_two()
    }
}

impl Machine<'_> {
    pub fn specialise(&mut self, when: Specialising) {
        self.specialising = when;
    }

    /// How many paths this machine has followed.
    pub fn paths_followed(&self) -> u64 {
        self.paths_followed
    }

    /// Whether the current call, which has all its arguments, may unfold a loop.
    #[inline(always)]
    pub(super) fn may_unfold(&self) -> bool {
        match self.call.callee {
            Callee::Equations(function) => {
                self.candidates(function).iter().any(|&equation| self.code.equations[equation as usize].unfolds)
            }
            Callee::Lambda(lambda) => self.code.lambdas[lambda as usize].unfolds,
            callee => matches!(callee, Callee::Fix | Callee::Least),
        }
    }

    #[inline(always)]
    pub(super) fn is_at_landmark(&self) -> bool {
        let Callee::Equations(function) = self.call.callee else { return self.may_unfold() };
        let function = &self.code.functions[function as usize];
        // Outside every loop a statement runs once, and a long program has too many to keep count of.
        let may_recur = self.watches.innermost().is_some() || self.specialising == Specialising::AtOnce;
        (function.is_statement && (may_recur || self.tape.is_some()))
            || (function.is_recursive && !function.is_semantic)
            || self.may_unfold()
    }

    fn landmark<W: Watcher>(&self) -> Landmark {
        let phrase = self.call.arguments.get(self.call.site(self.code)).and_then(Value::phrase);
        let conditions = [
            W::COUNTS_TURNS,
            self.states.is_started,
            self.states.whole_below == 0,
            self.is_answering && self.frames.is_empty(),
        ];
        Landmark {
            callee: self.call.callee,
            arguments: self.call.arguments.len() as u32,
            phrase: phrase.map_or((0, 0), |phrase| (phrase.span.start, phrase.span.end)),
            from: self.at,
            sight: W::SIGHT,
            conditions: conditions.into_iter().fold(0, |all, holds| all << 1 | u8::from(holds)),
        }
    }

    /// Makes the current call, which is at a landmark, and each that it leads straight to.
    #[inline(never)]
    pub(super) fn go_from_landmark<W: Watcher>(&mut self, watcher: &mut W) -> Result<Next, Halt> {
        let mut registers = self.registers.take().unwrap_or_default();
        let mut next = Ok(Next::Landmark);
        while let Ok(Next::Landmark) = next {
            next = self.pass_landmark(&mut registers, watcher);
        }
        self.registers = Some(registers);
        next
    }

    /// Makes the call by a path, if it has one that fits.
    #[inline(always)]
    fn pass_landmark<W: Watcher>(&mut self, registers: &mut Registers, watcher: &mut W) -> Result<Next, Halt> {
        if self.is_time_to_forget_input() {
            self.forget_input();
        }
        // A path knows nothing of an error that has just been found.
        let is_plain = self.specialising != Specialising::Never && self.tested.is_none();
        let Some(tree) = is_plain.then(|| self.paths.tree(self.landmark::<W>())).flatten() else {
            return self.make_call(watcher);
        };
        if tree.credit.get() < -MAX_CREDIT {
            tree.earn(1);
            return self.make_call(watcher);
        }
        self.leave_caller();
        loop {
            let work = self.work;
            let (branch, shared) = match self.follow(&tree.first, registers, watcher)? {
                Followed::To(next) => {
                    tree.earn((self.work - work) as i64);
                    return Ok(next);
                }
                Followed::Missing { branch, shared } => (branch, shared),
                Followed::NotNow => break,
            };
            tree.earn(-((shared / PROBES_AN_APPLICATION) as i64));
            let first = match self.specialising {
                Specialising::AtOnce => 1,
                _ if self.may_unfold() => MISSES_OF_AN_UNFOLDING,
                _ => MISSES_OF_ANOTHER_CALL,
            };
            let is_spent = tree.paths.get() == MAX_PATHS
                || self.paths.size.get() > MAX_SIZE
                || self.work_in_vain > WORK_ASIDE / 4 + self.work / SHARE_IN_VAIN;
            if !branch.is_due(first) || is_spent {
                break;
            }
            let enough = if tree.paths.get() < LONG_PATHS { usize::MAX } else { shared };
            let Some(path) = self.record(enough, watcher) else { break };
            tree.earn(-COST_OF_RECORDING * path.effects.work as i64);
            // One that ends before the probe that failed is not the one that is missing.
            if path.probes.len() <= shared {
                break;
            }
            let Some(size) = tree.first.graft(path) else { break };
            tree.paths.set(tree.paths.get() + 1);
            self.paths.size.set(self.paths.size.get() + size);
        }
        self.make_call(watcher)
    }
}
