//! Bodies: the structure of data. Each is stored once, so comparing two is comparing two numbers.

use std::collections::HashMap;
use std::rc::Rc;

use denote_kernel::{Charge, Halt, Limit, Room, Span};

use crate::ast::Sort;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Body(u32);

impl Body {
    pub const BOOLEAN: Body = Body(0);
    pub const NUMBER: Body = Body(1);
    pub const WORD: Body = Body(2);
}

/// Attributes, ordered by the ids of their names: the order in the text is no part of a body.
pub type Attributes = Rc<[(u32, Body)]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Simple(&'static str),
    Of(Sort, Body),
    Record(Attributes),
}

pub struct Bodies {
    /// Each body's shape and depth.
    shapes: Vec<(Shape, usize, Charge)>,
    known: HashMap<Shape, Body>,
}

impl Bodies {
    pub fn new() -> Bodies {
        let simple = ["boolean", "number", "word"].map(|name| (Shape::Simple(name), 0, Charge::default()));
        Bodies { shapes: simple.into(), known: HashMap::new() }
    }

    pub fn shape(&self, body: Body) -> &Shape {
        &self.shapes[body.0 as usize].0
    }

    /// The attributes of a record's body; any other body has none.
    pub fn attributes(&self, body: Body) -> &[(u32, Body)] {
        match self.shape(body) {
            Shape::Record(attributes) => attributes,
            _ => &[],
        }
    }

    /// Where `name` is among the attributes of `body`, or where it would go.
    pub fn position(&self, body: Body, name: u32) -> Result<usize, usize> {
        self.attributes(body).binary_search_by_key(&name, |attribute| attribute.0)
    }

    /// The body of this shape, which the phrase at `span` makes.
    pub fn body(&mut self, shape: Shape, span: Span) -> Result<Body, Halt> {
        if let Some(&body) = self.known.get(&shape) {
            return Ok(body);
        }
        let depth = |body: &Body| self.shapes[body.0 as usize].1;
        let (inner, width) = match &shape {
            Shape::Simple(_) => (0, 0),
            Shape::Of(_, element) => (depth(element), 0),
            Shape::Record(attributes) => {
                (attributes.iter().map(|(_, body)| depth(body)).max().unwrap_or(0), attributes.len())
            }
        };
        if inner >= Room::of_process().nesting {
            return Err(Halt::limit(Limit::Nesting, span));
        }
        let body = Body(self.shapes.len() as u32);
        self.shapes.push((shape.clone(), inner + 1, Charge::new(8 * width)));
        self.known.insert(shape, body);
        Ok(body)
    }
}
