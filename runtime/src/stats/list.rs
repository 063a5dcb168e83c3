//! Lists that only grow, and the memory that they live in. Neither needs a lock, so they can be
//! read at any moment, and are whole in the child of a fork.

use crate::os;
use crate::sync::{Acquire, AtomicPtr, Relaxed, Release};
use core::cell::Cell;
use core::iter::successors;
use core::ptr;

const BLOCK: usize = 16 << 10;

/// A descriptor's own supply of memory that is never freed.
pub struct Arena {
    next: Cell<usize>,
    end: Cell<usize>,
}

impl Arena {
    fn allocate(&self, size: usize) -> Option<*mut u8> {
        let size = size.max(1).next_multiple_of(16);
        if self.end.get() - self.next.get() < size {
            let length = size.max(BLOCK);
            self.next.set(os::map::<u8>(length)?.as_ptr() as usize);
            self.end.set(self.next.get() + length);
        }
        Some(self.next.replace(self.next.get() + size) as *mut u8)
    }

    pub fn keep<T>(&self, value: T) -> Option<&'static T> {
        const { assert!(align_of::<T>() <= 16) };
        let place = self.allocate(size_of::<T>())?.cast::<T>();
        // SAFETY: the place is new, large enough and aligned.
        unsafe {
            place.write(value);
            Some(&*place)
        }
    }

    pub fn copy(&self, text: &[u8]) -> Option<&'static [u8]> {
        let place = self.allocate(text.len())?;
        // SAFETY: the place is new and large enough.
        unsafe {
            place.copy_from_nonoverlapping(text.as_ptr(), text.len());
            Some(core::slice::from_raw_parts(place, text.len()))
        }
    }
}

struct Node<T> {
    value: T,
    next: AtomicPtr<Node<T>>,
}

/// The latest entry comes first.
pub struct List<T>(AtomicPtr<Node<T>>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(AtomicPtr::default())
    }
}

impl<T: 'static> List<T> {
    fn from(first: *mut Node<T>) -> impl Iterator<Item = &'static T> + Clone {
        // SAFETY: nodes are never freed. Relaxed: a link is set before its node is published.
        successors(unsafe { first.as_ref() }, |node| unsafe { node.next.load(Relaxed).as_ref() })
            .map(|node| &node.value)
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static T> + Clone + use<T> {
        // Acquire: pairs with `find_or_add`.
        Self::from(self.0.load(Acquire))
    }

    /// `None` if there is no memory.
    pub fn find_or_add(
        &self,
        arena: &Arena,
        matches: impl Fn(&T) -> bool,
        make: impl FnOnce() -> Option<T>,
    ) -> Option<&'static T> {
        // Acquire: pairs with the exchange below.
        let mut first = self.0.load(Acquire);
        if let Some(found) = Self::from(first).find(|value| matches(value)) {
            return Some(found);
        }
        let node = arena.keep(Node { value: make()?, next: AtomicPtr::default() })?;
        loop {
            node.next.store(first, Relaxed);
            // Release publishes the node; acquire sees a rival's.
            match self.0.compare_exchange(first, ptr::from_ref(node).cast_mut(), Release, Acquire) {
                Ok(_) => return Some(&node.value),
                Err(rival) => first = rival,
            }
            if let Some(found) = Self::from(first).find(|value| matches(value)) {
                return Some(found);
            }
        }
    }

    pub fn add(&self, arena: &Arena, value: T) -> Option<&'static T> {
        let node = arena.keep(Node { value, next: AtomicPtr::default() })?;
        // Release: publishes the node.
        let _ = self.0.fetch_update(Release, Relaxed, |first| {
            node.next.store(first, Relaxed);
            Some(ptr::from_ref(node).cast_mut())
        });
        Some(&node.value)
    }
}
