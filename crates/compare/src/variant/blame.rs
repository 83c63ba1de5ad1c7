//! Finds by experiment which of a variant's equations make a run differ.

use denote_definition::revert::{Application, Change};
use denote_equiv::Judgement;
use denote_kernel::{Context, Halt, Input};

use super::{Pairing, run};

/// Each experiment loads a book and runs the program.
const MAX_SUSPECTS: usize = 24;

type Suspect = (Change, Application);

impl Pairing<'_> {
    /// Changes that take the difference away if they are undone, and of which none can be spared. It may find none.
    pub(super) fn blame(&self) -> Result<Vec<Suspect>, Halt> {
        let suspects = self.suspects();
        let mut undone = Vec::new();
        for &suspect in suspects.iter().take(MAX_SUSPECTS) {
            match self.agrees_without(&[suspect])? {
                Some(true) => return Ok(vec![suspect]),
                // An added function that the book cannot do without goes with the equation that calls it.
                None if suspect.0.replaces.is_none() => {}
                _ => undone.push(suspect),
            }
        }
        if undone.len() < 2 || self.agrees_without(&undone)? != Some(true) {
            return Ok(Vec::new());
        }
        for index in (0..undone.len()).rev() {
            let fewer = [&undone[..index], &undone[index + 1..]].concat();
            if self.agrees_without(&fewer)? == Some(true) {
                undone = fewer;
            }
        }
        Ok(undone)
    }

    /// The changed equations that the run applies, in that order.
    fn suspects(&self) -> Vec<Suspect> {
        let (version, definition) = (&self.side.version, self.variant.definition);
        let mut known = self.variant.changes.borrow_mut();
        let changes = known.entry(self.side.book().name).or_insert_with(|| definition.changes_from(self.base).into());
        let Ok(program) = definition.read(&version.written.text, &version.settings) else { return Vec::new() };
        let mut suspects: Vec<Suspect> = Vec::new();
        let context = Context::new(&version.written.text, &version.settings, Input::text(&version.input), None);
        for (rule, application) in program.applied(context) {
            let is_new = suspects.iter().all(|(change, _)| change.rule.id != rule.id);
            suspects.extend(
                changes.iter().find(|change| is_new && change.rule.id == rule.id).map(|change| (*change, application)),
            );
        }
        suspects
    }

    /// `None` if the book does not load without these changes.
    fn agrees_without(&self, suspects: &[Suspect]) -> Result<Option<bool>, Halt> {
        let labels: Vec<_> = suspects.iter().map(|(change, _)| change.label).collect();
        let mut known = self.variant.reverted.borrow_mut();
        let entry = known.entry((self.side.book().name, labels.clone()));
        let Some(reverted) = entry.or_insert_with(|| self.variant.definition.reverted(&labels, self.base)) else {
            return Ok(None);
        };
        Ok(Some(self.yardstick().judge([&self.side.ending, &run(reverted, self.side)?]) == Judgement::Same))
    }
}
