//! Functions from a state to a state: how they compose, and how they tell an observer which constructor made them.

use denote_kernel::{Builder, Halt, Site, applying};

use crate::state::State;

/// DecDen, InsDen and ProDen: State → State.
pub type Den = Box<dyn Fn(&mut State) -> Result<(), Halt>>;

/// Denotations composed by •, kept flat.
pub struct Composed(pub Vec<Den>);

impl Composed {
    #[inline(always)]
    pub fn apply(&self, sta: &mut State) -> Result<(), Halt> {
        for den in &self.0 {
            den(sta)?;
        }
        Ok(())
    }
}

pub fn reported<T>(
    sta: &mut State,
    wanted: &Option<Site>,
    clauses: impl FnOnce(&mut State) -> Result<T, Halt>,
) -> Result<T, Halt> {
    match wanted {
        None => clauses(sta),
        Some(site) => applying(sta, site, |sta| clauses(sta)),
    }
}

pub fn atomic(b: &Builder, site: Site, clauses: impl Fn(&mut State, &Site) -> Result<(), Halt> + 'static) -> Den {
    let den: Den = Box::new(move |sta| clauses(sta, &site));
    if b.wants(&site) { Box::new(move |sta| applying(sta, &site, |sta| den(sta))) } else { den }
}

pub fn announcement(b: &Builder, site: Site) -> Option<Den> {
    b.wants(&site).then(|| atomic(b, site, |_, _| Ok(())))
}

pub fn composed(all: Composed) -> Den {
    Box::new(move |sta| all.apply(sta))
}
