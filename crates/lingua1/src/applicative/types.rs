//! The constructors of body expressions and type expressions: one arm each.

use denote_kernel::{Builder, Fault, Halt, Name, Phrase, Rule, Site, Value};
use denote_syntax::did_you_mean;

use super::expression::yoke_expression;
use super::operation::At;
use crate::ast::{Bod, BodyExp, Typ, TypeExp};
use crate::data::{Body, Shape};
use crate::rules;
use crate::state::{Constant, State, Type};

type Function<T> = Box<dyn Fn(At) -> Result<T, Halt>>;
pub type Denotation<T> = Box<dyn Fn(&State) -> Result<T, Halt>>;

pub fn body_expression(b: &Builder, phrase: &BodyExp) -> Denotation<Body> {
    let body = |rule, function: Function<Body>| by(b, rule, phrase, function, |sta, body| sta.brief_body(*body));
    match &phrase.kind {
        // lingua1.body
        //   Sbo.⟦boolean⟧.sta = 'Boolean'
        //   Sbo.⟦number⟧.sta = 'number'
        //   Sbo.⟦word⟧.sta = 'word'
        //   Sbo.⟦list-type bex ee⟧ = one.(λbod. ('L', bod), Sbo.⟦bex⟧)
        //   Sbo.⟦array-type bex ee⟧ = one.(λbod. ('A', bod), Sbo.⟦bex⟧)
        Bod::Boolean => body(&rules::BODY, Box::new(|_| Ok(Body::BOOLEAN))),
        Bod::Number => body(&rules::BODY, Box::new(|_| Ok(Body::NUMBER))),
        Bod::Word => body(&rules::BODY, Box::new(|_| Ok(Body::WORD))),
        Bod::Of(sort, element) => {
            let (sort, element) = (*sort, body_expression(b, element));
            body(&rules::BODY, Box::new(move |at| at.intern(Shape::Of(sort, element(at.0)?))))
        }

        // lingua1.body-constant
        //   Sbo.⟦ide⟧.((tye, pre), sto) =
        //     tye.ide = ?       → 'type-constant-undefined'
        //     is-type.(tye.ide) → 'body-expected'
        //     true              → tye.ide
        //   is-type.constant = constant ≠ ? and ¬(constant : Word) and constant↓1 ≠ 'L' and constant↓1 ≠ 'A' and constant↓1 ≠ 'R'
        &Bod::Constant(ide) => body(
            &rules::BODY_CONSTANT,
            Box::new(move |at| match &at.0.tye[ide.index()] {
                None => Err(undefined(at.0, ide, at.1)),
                Some(Constant::Type(_)) => Err(
                    at.error("body-expected", format!("`{}` is a type, but a body is needed here", at.0.spelling(ide)))
                ),
                Some(Constant::Body(body)) => Ok(*body),
            }),
        ),

        // lingua1.record-type
        //   Sbo.⟦record-type bodies ee⟧ = one.(record-type, attributes.⟦bodies⟧)
        //   record-type.pairs = fold.(λ(rec, (ide, bod)). expand.ide.(rec, bod), ('R', {}), pairs)
        Bod::Record(attributes) => {
            let attributes: Vec<_> = attributes.iter().map(|(name, body)| (*name, body_expression(b, body))).collect();
            body(
                &rules::RECORD_TYPE,
                Box::new(move |at| {
                    let attributes =
                        attributes.iter().map(|(name, body)| Ok((*name, body(at.0)?))).collect::<Result<_, Halt>>()?;
                    at.intern(Shape::Record(at.distinct(attributes)?.into()))
                }),
            )
        }

        // lingua1.expand-record-type
        //   Sbo.⟦expand-record-type bex-1 at ide by bex-2 ee⟧ = two.(expand.ide, Sbo.⟦bex-1⟧, Sbo.⟦bex-2⟧)
        //   expand.ide.(('R', bods), bod) = if bods.ide = ! then 'attribute-not-free' else ('R', bods[ide/bod])
        //   expand.ide.(_, _) = 'record-expected'
        Bod::Expand(record, name, added) => {
            let (record, name, added) = (body_expression(b, record), *name, body_expression(b, added));
            body(
                &rules::EXPAND_RECORD_TYPE,
                Box::new(move |at| {
                    let (record, added) = (record(at.0)?, added(at.0)?);
                    let Shape::Record(attributes) = at.0.bodies.borrow().shape(record).clone() else {
                        return Err(at.error(
                            "record-expected",
                            format!("`{}` is not the body of a record", at.0.brief_body(record)),
                        ));
                    };
                    let position =
                        at.0.bodies.borrow().position(record, name.id).err().ok_or_else(|| at.not_free(name))?;
                    let (before, after) = attributes.split_at(position);
                    at.intern(Shape::Record([before, &[(name.id, added)], after].concat().into()))
                }),
            )
        }
    }
}

pub fn type_expression(b: &Builder, phrase: &TypeExp) -> Denotation<Type> {
    let typ = |rule, function: Function<Type>| by(b, rule, phrase, function, |sta, typ| sta.brief_type(typ));
    match &phrase.kind {
        // lingua1.type
        //   Sty.⟦ide⟧.sta = if is-type.(tye.ide) then tye.ide else typed.(⟦ide⟧, TT).sta
        //     where ((tye, pre), sto) = sta
        //   Sty.⟦ide with yex⟧.sta =
        //     let ((tye, pre), sto) = sta
        //     ¬is-type.(tye.ide) → typed.(⟦ide⟧, Sy.⟦yex⟧).sta
        //     let (bod, yok) = tye.ide
        //     true → (bod, both.(yok, Sy.⟦yex⟧))
        //   Sty.⟦bex⟧ = typed.(bex, TT)
        //   Sty.⟦bex with yex⟧ = typed.(bex, Sy.⟦yex⟧)
        Typ::With(body, yoke) => {
            let name = if let Bod::Constant(ide) = body.kind { Some(ide) } else { None };
            let (body, yoke) =
                (body_expression(b, body), yoke.as_ref().map(|yoke| yoke_expression(b, yoke)).unwrap_or_default());
            typ(
                &rules::TYPE,
                Box::new(move |at| match name.and_then(|ide| at.0.tye[ide.index()].as_ref()) {
                    Some(Constant::Type(named)) => Ok(Type { body: named.body, yoke: named.yoke.and(&yoke) }),
                    _ => Ok(Type { body: body(at.0)?, yoke: yoke.clone() }),
                }),
            )
        }

        // lingua1.replace-transfer-in
        //   Sty.⟦replace-transfer-in tex by yex ee⟧ = one.(λ(bod, yok). (bod, Sy.⟦yex⟧), Sty.⟦tex⟧)
        Typ::Replace(former, yoke) => {
            let (former, yoke) = (type_expression(b, former), yoke_expression(b, yoke));
            typ(
                &rules::REPLACE_TRANSFER_IN,
                Box::new(move |at| Ok(Type { body: former(at.0)?.body, yoke: yoke.clone() })),
            )
        }
    }
}

fn by<K, T: 'static>(
    b: &Builder,
    rule: &'static Rule,
    phrase: &Phrase<K>,
    function: Function<T>,
    show: fn(&State, &T) -> String,
) -> Denotation<T> {
    let site = rule.at(phrase);
    if !b.wants(&site) {
        return Box::new(move |sta| function(At(sta, &site)));
    }
    Box::new(move |sta| sta.evaluating(&site, || function(At(sta, &site)), |made| Value::Other(show(sta, made))))
}

fn undefined(sta: &State, ide: Name, site: &Site) -> Halt {
    let name = sta.spelling(ide);
    let constants = sta.constants.iter().map(|&id| &*sta.names[id as usize]).chain(["boolean", "number", "word"]);
    let fault = Fault::new("type-constant-undefined", *site, format!("no body or type is called `{name}`"));
    fault.with(|d| d.helps(did_you_mean(&name, constants))).into()
}
