//! The operations on data. Each checks its operands from left to right.

use std::cmp::Ordering;
use std::rc::Rc;

use denote_kernel::{Arithmetic, Fault, Halt, Limit, Name, Relation, Site};
use denote_syntax::did_you_mean;

use crate::ast::Sort;
use crate::data::{Body, Collection, Datum, Items, Number, Shape, on_small};
use crate::state::State;

/// An operation on this many items takes long enough to look at the limits first.
const LONG: usize = 4096;

/// A constructor at its place in a run.
#[derive(Clone, Copy)]
pub struct At<'s, 'a>(pub &'s State<'a>, pub &'s Site);

impl At<'_, '_> {
    #[cold]
    pub fn error(self, kind: &'static str, message: impl Into<String>) -> Halt {
        Fault::new(kind, *self.1, message).into()
    }

    #[cold]
    pub fn expected(self, kind: &'static str, wanted: &str, datum: &Datum) -> Halt {
        self.error(kind, format!("this needs {wanted}, but gets {}", self.0.brief(datum)))
    }

    /// Lets a long operation be interrupted.
    pub fn pace(self, items: usize) -> Result<(), Halt> {
        if items > LONG { self.0.context.borrow_mut().look_around(self.1.focus) } else { Ok(()) }
    }

    /// Refuses a datum of this weight if it is past the limit.
    #[inline]
    pub fn allow(self, weight: usize) -> Result<usize, Halt> {
        let allowed = self.0.max_weight;
        if weight > allowed { Err(Halt::limit(Limit::Elements(allowed), self.1.focus)) } else { Ok(weight) }
    }

    pub fn intern(self, shape: Shape) -> Result<Body, Halt> {
        self.0.context.borrow().check_memory(self.1.focus)?;
        self.0.bodies.borrow_mut().body(shape, self.1.focus)
    }

    #[inline]
    pub fn truth(self, datum: &Datum) -> Result<bool, Halt> {
        match datum {
            Datum::Truth(truth) => Ok(*truth),
            _ => Err(self.expected("Boolean-expected", "a Boolean", datum)),
        }
    }

    pub fn number(self, datum: &Datum) -> Result<Number, Halt> {
        datum.number().ok_or_else(|| self.expected("number-expected", "a number", datum))
    }

    #[inline]
    pub fn collection(self, sort: Sort, datum: &Datum) -> Result<&Collection, Halt> {
        match (sort, datum) {
            (Sort::List, Datum::List(collection)) | (Sort::Array, Datum::Array(collection)) => Ok(collection),
            (Sort::List, _) => Err(self.expected("list-expected", "a list", datum)),
            (Sort::Array, _) => Err(self.expected("array-expected", "an array", datum)),
        }
    }

    fn record(self, datum: &Datum) -> Result<&Collection, Halt> {
        match datum {
            Datum::Record(record) => Ok(record),
            _ => Err(self.expected("record-expected", "a record", datum)),
        }
    }

    #[inline]
    fn same_body(self, body: Body, datum: &Datum) -> Result<(), Halt> {
        if datum.body() == body { Ok(()) } else { Err(self.other_body(body, datum)) }
    }

    #[cold]
    fn other_body(self, body: Body, datum: &Datum) -> Halt {
        self.expected("inconsistent-bodies", &format!("the body `{}`", self.0.brief_body(body)), datum)
    }

    #[inline(always)]
    pub fn arithmetic(self, op: Arithmetic, a: &Datum, b: &Datum) -> Result<Datum, Halt> {
        if let (&Datum::Small(a), &Datum::Small(b)) = (a, b)
            && let Some(result) = on_small(op, a, b)
        {
            return Ok(Datum::Small(result));
        }
        self.any_arithmetic(op, a, b)
    }

    #[inline(never)]
    fn any_arithmetic(self, op: Arithmetic, a: &Datum, b: &Datum) -> Result<Datum, Halt> {
        let (a, b) = (self.number(a)?, self.number(b)?);
        a.calculate(op, &b, &mut self.0.context.borrow_mut(), self.1).map(Datum::from)
    }

    #[inline(always)]
    pub fn order(self, a: &Datum, b: &Datum) -> Result<Ordering, Halt> {
        match (a, b) {
            (Datum::Small(a), Datum::Small(b)) => Ok(a.cmp(b)),
            _ => self.any_order(a, b),
        }
    }

    #[inline(never)]
    fn any_order(self, a: &Datum, b: &Datum) -> Result<Ordering, Halt> {
        Ok(self.number(a)?.compare(&self.number(b)?))
    }

    /// `relation` is `=` or `<>`.
    pub fn equality(self, relation: Relation, a: &Datum, b: &Datum) -> Result<bool, Halt> {
        self.same_body(a.body(), b)?;
        let mut cost = 0;
        let equal = a.equals(b, &mut cost);
        self.pace(cost).map(|()| equal == (relation == Relation::Equal))
    }

    pub fn glue(self, a: &mut Datum, b: &Datum) -> Result<(), Halt> {
        let Datum::Word(word) = a else { return Err(self.expected("word-expected", "a word", a)) };
        let Datum::Word(other) = b else { return Err(self.expected("word-expected", "a word", b)) };
        self.pace(other.characters + if Rc::strong_count(word) > 1 { word.characters } else { 0 })?;
        self.allow(word.characters + other.characters)?;
        Rc::make_mut(word).append(other);
        Ok(())
    }

    /// `items` are in the order of the text, and there is at least one.
    pub fn make(self, sort: Sort, mut items: Vec<Datum>) -> Result<Datum, Halt> {
        let element = items.first().map_or(Body::NUMBER, Datum::body);
        items.iter().try_for_each(|item| self.same_body(element, item))?;
        if sort == Sort::List {
            items.reverse();
        }
        let collection = self.gather(Shape::Of(sort, element), element, items)?;
        Ok(if sort == Sort::List { Datum::List(collection) } else { Datum::Array(collection) })
    }

    fn gather(self, shape: Shape, element: Body, items: Vec<Datum>) -> Result<Rc<Collection>, Halt> {
        let weight = self.allow(items.iter().map(|item| 1 + item.weight()).sum())?;
        Ok(Rc::new(Collection {
            body: self.intern(shape)?,
            element,
            items: Items::new(items, element == Body::BOOLEAN),
            weight,
        }))
    }

    /// `push` and `add-to-arr`.
    #[inline]
    pub fn append(self, sort: Sort, subject: &mut Datum, item: Datum) -> Result<(), Halt> {
        let collection = self.collection(sort, subject)?;
        self.same_body(collection.element, &item)?;
        let weight = self.allow(collection.weight + 1 + item.weight())?;
        change(subject, weight, |collection| collection.items.push(item));
        Ok(())
    }

    pub fn top(self, list: &Datum) -> Result<&Datum, Halt> {
        self.collection(Sort::List, list)?
            .items
            .iter()
            .next_back()
            .ok_or_else(|| self.error("empty-list", "the list is empty"))
    }

    pub fn pop(self, list: &mut Datum) -> Result<(), Halt> {
        let removed = 1 + self.top(list)?.weight();
        change(list, list.weight() - removed, |list| list.items.pop());
        Ok(())
    }

    #[inline(always)]
    fn index(self, array: &Collection, index: &Datum) -> Result<usize, Halt> {
        match *index {
            Datum::Small(n) => array.position(n).ok_or_else(|| self.bad_index(array, index)),
            _ => Err(self.bad_index(array, index)),
        }
    }

    #[cold]
    fn bad_index(self, array: &Collection, index: &Datum) -> Halt {
        let message =
            format!("the index {} is not a whole number from 1 to {}", self.0.brief(index), array.items.len());
        self.number(index).err().unwrap_or_else(|| self.error("index-out-of-range", message))
    }

    #[inline(always)]
    pub fn element(self, array: &Datum, index: &Datum) -> Result<Datum, Halt> {
        let array = self.collection(Sort::Array, array)?;
        Ok(array.items.get(self.index(array, index)?).clone())
    }

    #[inline]
    pub fn change_element(self, subject: &mut Datum, index: &Datum, item: Datum) -> Result<(), Halt> {
        let array = self.collection(Sort::Array, subject)?;
        let (position, body) = (self.index(array, index)?, array.element);
        self.replace(subject, position, body, item)
    }

    #[inline(always)]
    fn replace(self, subject: &mut Datum, position: usize, body: Body, item: Datum) -> Result<(), Halt> {
        self.same_body(body, &item)?;
        let weight = match subject {
            // Numbers and Booleans weigh nothing, which saves a walk to the old item.
            _ if body == Body::NUMBER || body == Body::BOOLEAN => subject.weight(),
            Datum::Array(all) | Datum::Record(all) => {
                self.allow(all.weight - all.items.get(position).weight() + item.weight())?
            }
            _ => 0,
        };
        change(subject, weight, |collection| collection.items.set(position, item));
        Ok(())
    }

    /// Orders attributes as a body has them, and refuses one that is given twice.
    pub fn distinct<T>(self, mut attributes: Vec<(Name, T)>) -> Result<Vec<(u32, T)>, Halt> {
        attributes.sort_by_key(|(name, _)| name.id);
        match attributes.windows(2).find(|pair| pair[0].0.id == pair[1].0.id) {
            Some(pair) => Err(self.not_free(pair[1].0)),
            None => Ok(attributes.into_iter().map(|(name, item)| (name.id, item)).collect()),
        }
    }

    pub fn not_free(self, name: Name) -> Halt {
        self.error("attribute-not-free", format!("the attribute `{}` is there already", self.0.spelling(name)))
    }

    pub fn record_of(self, attributes: Vec<(u32, Datum)>) -> Result<Datum, Halt> {
        self.pace(attributes.len())?;
        let shape = Shape::Record(attributes.iter().map(|(name, item)| (*name, item.body())).collect());
        self.gather(shape, Body::NUMBER, attributes.into_iter().map(|(_, item)| item).collect()).map(Datum::Record)
    }

    fn attributes(self, record: &Collection) -> Vec<(u32, Datum)> {
        self.0
            .bodies
            .borrow()
            .attributes(record.body)
            .iter()
            .map(|attribute| attribute.0)
            .zip(record.items.iter().cloned())
            .collect()
    }

    fn position(self, record: &Collection, name: Name) -> Result<usize, Halt> {
        let bodies = self.0.bodies.borrow();
        bodies.position(record.body, name.id).map_err(|_| {
            let spelling = self.0.spelling(name);
            let known = bodies.attributes(record.body).iter().map(|attribute| &*self.0.names[attribute.0 as usize]);
            let fault = Fault::new("unknown-attribute", *self.1, format!("the record has no attribute `{spelling}`"));
            fault.with(|d| d.at(name.span).helps(did_you_mean(&spelling, known))).into()
        })
    }

    pub fn attribute(self, record: &Datum, name: Name) -> Result<Datum, Halt> {
        let record = self.record(record)?;
        Ok(record.items.get(self.position(record, name)?).clone())
    }

    pub fn add_attribute(self, name: Name, item: &Datum, record: &Datum) -> Result<Datum, Halt> {
        let record = self.record(record)?;
        let position =
            self.0.bodies.borrow().position(record.body, name.id).err().ok_or_else(|| self.not_free(name))?;
        let mut attributes = self.attributes(record);
        attributes.insert(position, (name.id, item.clone()));
        self.record_of(attributes)
    }

    pub fn remove_attribute(self, name: Name, record: &Datum) -> Result<Datum, Halt> {
        let record = self.record(record)?;
        let mut attributes = self.attributes(record);
        attributes.remove(self.position(record, name)?);
        self.record_of(attributes)
    }

    pub fn change_attribute(self, subject: &mut Datum, name: Name, item: Datum) -> Result<(), Halt> {
        let record = self.record(subject)?;
        let position = self.position(record, name)?;
        let body = record.items.get(position).body();
        self.replace(subject, position, body, item)
    }

    #[inline]
    pub fn size(self, datum: &Datum) -> Result<Datum, Halt> {
        match datum {
            Datum::Word(word) => Ok(Datum::Small(word.characters as i64)),
            Datum::List(all) | Datum::Array(all) => Ok(Datum::Small(all.items.len() as i64)),
            _ => Err(self.expected("list-expected", "a list, an array or a word", datum)),
        }
    }

    /// The elements of a list or an array of numbers, first to last.
    fn numbers(self, datum: &Datum) -> Result<impl Iterator<Item = &Datum> + Clone, Halt> {
        let (Datum::List(all) | Datum::Array(all)) = datum else {
            return Err(self.expected("list-expected", "a list or an array", datum));
        };
        if all.element != Body::NUMBER {
            return Err(self.expected("number-expected", "numbers as elements", datum));
        }
        self.pace(all.items.len())?;
        Ok(in_order(datum, all))
    }

    pub fn sum(self, datum: &Datum) -> Result<Datum, Halt> {
        self.numbers(datum)?.try_fold(Datum::Small(0), |sum, item| self.arithmetic(Arithmetic::Add, &sum, item))
    }

    pub fn max(self, datum: &Datum) -> Result<Datum, Halt> {
        let mut numbers = self.numbers(datum)?;
        let first = numbers.next().ok_or_else(|| self.error("empty-list", "an empty list has no greatest element"))?;
        numbers.try_fold(first, |max, item| Ok(if self.order(item, max)?.is_gt() { item } else { max })).cloned()
    }

    pub fn increasing(self, datum: &Datum) -> Result<Datum, Halt> {
        let numbers = self.numbers(datum)?;
        for (item, next) in numbers.clone().zip(numbers.skip(1)) {
            if self.order(item, next)?.is_ge() {
                return Ok(Datum::Truth(false));
            }
        }
        Ok(Datum::Truth(true))
    }
}

/// The items of `datum`, whose collection is `all`, from the first to the last.
pub fn in_order<'d>(datum: &Datum, all: &'d Collection) -> impl Iterator<Item = &'d Datum> + Clone + use<'d> {
    let (top_first, count) = (matches!(datum, Datum::List(_)), all.items.len());
    (0..count).map(move |index| all.items.get(if top_first { count - 1 - index } else { index }))
}

/// Changes a collection that has passed its checks. Only what is shared gets copied.
#[inline(always)]
fn change(subject: &mut Datum, weight: usize, edit: impl FnOnce(&mut Collection)) {
    if let Datum::List(shared) | Datum::Array(shared) | Datum::Record(shared) = subject {
        let collection = Rc::make_mut(shared);
        collection.weight = weight;
        edit(collection);
    }
}
