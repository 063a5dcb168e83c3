//! As much of C's types as barriers need: each one's kind and qualifiers, but no size or offset.

use crate::translate::outline::Qualifiers;
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub struct Type {
    pub shape: Shape,
    /// An array has those of its elements.
    pub qualifiers: Qualifiers,
    /// Whether a bound in it is worked out at run time.
    pub variable: bool,
}

#[derive(Clone, Debug, Default)]
pub enum Shape {
    /// Some value that alcc can copy but not look into, such as the result of a builtin.
    #[default]
    Unknown,
    Void,
    /// An integer of at most 64 bits, a boolean or an enumeration.
    Integer,
    /// Any other arithmetic type.
    Number,
    Vector,
    Pointer(Rc<Type>),
    Array {
        element: Rc<Type>,
        has_bound: bool,
    },
    Function(Rc<Type>),
    /// A structure or a union, by its index among the file's records.
    Record(usize),
}

impl From<Shape> for Type {
    fn from(shape: Shape) -> Self {
        let (qualifiers, variable) = match &shape {
            Shape::Array { element, .. } => (element.qualifiers, element.variable),
            Shape::Pointer(target) | Shape::Function(target) => (Qualifiers::default(), target.variable),
            _ => (Qualifiers::default(), false),
        };
        Self { shape, qualifiers, variable }
    }
}

impl Type {
    pub fn pointer(self) -> Self {
        Shape::Pointer(Rc::new(self)).into()
    }

    pub fn array(self) -> Self {
        Shape::Array { element: Rc::new(self), has_bound: true }.into()
    }

    pub fn qualified(mut self, more: Qualifiers) -> Self {
        self.qualifiers = self.qualifiers.union(more);
        self
    }

    /// What a pointer points at, or an array holds.
    pub fn target(&self) -> Option<Self> {
        match &self.shape {
            Shape::Pointer(target) => Some(Self::clone(target)),
            Shape::Array { element, .. } => Some(Self::clone(element).qualified(self.qualifiers)),
            _ => None,
        }
    }

    /// The type that an expression of this type has as a value.
    pub fn value(&self) -> Self {
        match self.shape {
            Shape::Array { .. } => self.target().unwrap_or_default().pointer(),
            Shape::Function(_) => self.clone().pointer(),
            _ => Self { qualifiers: Qualifiers::default(), ..self.clone() },
        }
    }

    pub fn is_array(&self) -> bool {
        matches!(self.shape, Shape::Array { .. })
    }

    pub fn is_function(&self) -> bool {
        matches!(self.shape, Shape::Function(_))
    }

    pub fn is_void(&self) -> bool {
        matches!(self.shape, Shape::Void)
    }

    pub fn lacks_bound(&self) -> bool {
        matches!(self.shape, Shape::Array { has_bound: false, .. })
    }

    /// Whether a cast takes it to an `unsigned long` and back.
    pub fn fits_word(&self) -> bool {
        matches!(self.shape, Shape::Integer | Shape::Pointer(_))
    }

    pub fn is_constant(&self) -> bool {
        self.qualifiers.constant && !self.qualifiers.volatile
    }

    /// The type of `+` on values of these two types, or of a `?:` between them.
    pub fn common(&self, other: &Self) -> Self {
        use Shape::{Integer, Number, Pointer, Unknown, Vector, Void};
        match (&self.shape, &other.shape) {
            // A `void *` is either a null pointer constant, or makes a result that cannot be followed.
            (Pointer(first), Pointer(second)) => {
                let (kept, dropped) = if first.is_void() { (second, first) } else { (first, second) };
                Self::clone(kept).qualified(dropped.qualifiers).pointer()
            }
            (Void, _) | (_, Void) => Void.into(),
            (Pointer(_), _) => self.clone(),
            (_, Pointer(_)) => other.clone(),
            (Unknown, _) | (_, Unknown) => Unknown.into(),
            (Integer, _) | (Number, Vector) => other.clone(),
            _ => self.clone(),
        }
    }

    /// Whether barriers would treat values of the two types, and all that they lead to, alike.
    pub fn resembles(&self, other: &Self) -> bool {
        match (&self.shape, &other.shape) {
            (Shape::Record(first), Shape::Record(second)) => first == second,
            (Shape::Pointer(first), Shape::Pointer(second))
            | (Shape::Function(first), Shape::Function(second))
            | (Shape::Array { element: first, .. }, Shape::Array { element: second, .. }) => {
                first.resembles(second)
            }
            (first, second) => std::mem::discriminant(first) == std::mem::discriminant(second),
        }
    }
}

#[derive(Debug, Default)]
pub struct Record<'a> {
    pub tag: &'a str,
    /// With those of its anonymous members.
    pub members: Vec<Member<'a>>,
    /// The qualifiers of all that it contains.
    pub contents: Qualifiers,
    pub has_array: bool,
    /// `scalar_storage_order` leaves its members without an address.
    pub is_reordered: bool,
}

#[derive(Clone, Debug)]
pub struct Member<'a> {
    pub name: &'a str,
    pub ty: Type,
    pub bits: Option<BitField<'a>>,
}

/// The ordinary members that a bit-field lies between; `None` stands for an end of the record.
#[derive(Clone, Copy, Debug, Default)]
pub struct BitField<'a> {
    pub after: Option<&'a str>,
    pub before: Option<&'a str>,
}
