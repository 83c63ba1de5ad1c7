//! Data, bodies and types as text.

use denote_kernel::Value;
use denote_kernel::notation::{clip, one_line};

use super::body::{Body, Shape};
use super::datum::Datum;
use super::number::Number;
use super::types::Type;
use crate::ast::Sort;
use crate::state::State;

const BRIEF: usize = 70;

/// Takes the next piece of text, and fails when it wants no more.
type Put<'p, E> = &'p mut dyn FnMut(&str) -> Result<(), E>;

/// What `write` puts, cut short if it is long.
fn briefly(write: impl FnOnce(Put<()>) -> Result<(), ()>) -> String {
    let mut text = String::new();
    // An error only says that there is more, which the clip shows.
    write(&mut |piece| {
        text.push_str(&clip(piece, BRIEF + 1));
        if text.chars().count() > BRIEF { Err(()) } else { Ok(()) }
    })
    .unwrap_or_default();
    clip(&text, BRIEF)
}

impl State<'_> {
    pub fn write_datum<E>(&self, datum: &Datum, exact: bool, put: Put<E>) -> Result<(), E> {
        match datum {
            Datum::Truth(truth) => put(if *truth { "true" } else { "false" }),
            Datum::Small(n) => put(&n.to_string()),
            Datum::Number(number) => put(&number.show(exact)),
            Datum::Word(word) if exact => put(&format!("'{}'", word.text.replace('\'', "''"))),
            Datum::Word(word) => put(&format!("'{}'", clip(&word.text, BRIEF).replace('\'', "''"))),
            Datum::List(list) => self.write_items("list [", &mut list.items.iter().rev(), exact, put),
            Datum::Array(array) => self.write_items("array [", &mut array.items.iter(), exact, put),
            Datum::Record(record) => {
                put("record")?;
                for (count, (name, position, _)) in self.attributes_by_name(record.body).into_iter().enumerate() {
                    put(&format!("{} {name} <= ", if count > 0 { "," } else { "" }))?;
                    self.write_datum(record.items.get(position), exact, put)?;
                }
                put(" ee")
            }
        }
    }

    fn write_items<E>(
        &self,
        opening: &str,
        items: &mut dyn Iterator<Item = &Datum>,
        exact: bool,
        put: Put<E>,
    ) -> Result<(), E> {
        put(opening)?;
        for (count, item) in items.enumerate() {
            put(if count > 0 { ", " } else { "" })?;
            self.write_datum(item, exact, put)?;
        }
        put("]")
    }

    fn attributes_by_name(&self, body: Body) -> Vec<(&str, usize, Body)> {
        let bodies = self.bodies.borrow();
        let attributes = bodies.attributes(body).iter().enumerate();
        let mut named: Vec<_> =
            attributes.map(|(position, &(name, body))| (&*self.names[name as usize], position, body)).collect();
        named.sort_by_key(|attribute| attribute.0);
        named
    }

    fn write_body(&self, body: Body, put: Put<()>) -> Result<(), ()> {
        let shape = self.bodies.borrow().shape(body).clone();
        match shape {
            Shape::Simple(name) => return put(name),
            Shape::Of(sort, element) => {
                put(if sort == Sort::List { "list-type " } else { "array-type " })?;
                self.write_body(element, put)?;
            }
            Shape::Record(_) => {
                put("record-type")?;
                for (count, (name, _, body)) in self.attributes_by_name(body).into_iter().enumerate() {
                    put(&format!("{} {name} as ", if count > 0 { "," } else { "" }))?;
                    self.write_body(body, put)?;
                }
            }
        }
        put(" ee")
    }

    pub fn brief(&self, datum: &Datum) -> String {
        briefly(|put| self.write_datum(datum, false, put))
    }

    pub fn brief_body(&self, body: Body) -> String {
        briefly(|put| self.write_body(body, put))
    }

    pub fn brief_type(&self, typ: &Type) -> String {
        let yokes: Vec<_> = typ.yoke.spans().take(4).map(|span| one_line(span.of(self.text), 40)).collect();
        let yoke = yokes.into_iter().rev().collect::<Vec<_>>().join(" and ");
        format!("{}{}{yoke}", self.brief_body(typ.body), if yoke.is_empty() { "" } else { " with " })
    }

    /// The datum as an observer gets it.
    pub fn observed(&self, datum: &Datum) -> Value {
        match (datum, datum.number()) {
            (Datum::Truth(truth), _) => Value::Truth(*truth),
            (_, Some(Number::Whole(n))) => Value::Int(n),
            _ => Value::Other(self.brief(datum)),
        }
    }
}
