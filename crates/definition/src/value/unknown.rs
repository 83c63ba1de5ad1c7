//! A value that the machine does not look at while it records a path, since it may be another one next time.

use std::cell::Cell;
use std::rc::Rc;

use super::Value;

pub struct Unknown {
    /// How the recording comes by it.
    pub(crate) node: u32,
    /// What it is this time. A test has pinned its sort, and nothing else of it may decide what the machine does.
    pub(crate) actual: Value,
    /// For a table that the dry run has updated: the table before, the key and the entry, as the machine had them.
    pub(crate) update: Option<[Value; 3]>,
    /// It is shared by the whole recording, which is thrown away if this is set.
    is_spoiled: Rc<Cell<bool>>,
}

impl Unknown {
    /// Something has asked for more than its sort, and got an answer that may be wrong.
    #[cold]
    pub(crate) fn spoil(&self) {
        self.is_spoiled.set(true);
    }
}

impl Value {
    pub(crate) fn unknown(node: u32, actual: Value, update: Option<[Value; 3]>, is_spoiled: Rc<Cell<bool>>) -> Value {
        Value::Unknown(Rc::new(Unknown { node, actual, update, is_spoiled }))
    }

    /// Itself, or for an unknown a value of the same sort.
    #[inline(always)]
    pub(crate) fn of_its_sort(&self) -> &Value {
        match self.known() {
            Value::Unknown(unknown) => &unknown.actual,
            known => known,
        }
    }
}
