//! Which definitions the C compiler keeps. The registry must not hold on to any other, since an unused
//! function of a header may name symbols that the program is not linked with.

use super::Plan;
use std::collections::HashSet;

/// These keep a definition that nothing names.
const KEEPING: &[&str] = &["used", "constructor", "destructor"];

impl Plan<'_, '_> {
    pub(super) fn live_items(&self) -> HashSet<usize> {
        let mut work: Vec<usize> = (self.file.names.values())
            .filter_map(|global| {
                let index = global.definition?;
                let is_linked =
                    if global.ty.is_function() { self.is_exported(index) } else { !global.is_static };
                (is_linked || global.attribute(KEEPING).is_some()).then_some(index)
            })
            .collect();
        let mut live = HashSet::new();
        while let Some(index) = work.pop() {
            if live.insert(index) {
                let names = self.items[index].span.indices().filter(|&at| self.tokens.is_ordinary_name(at));
                work.extend(names.filter_map(|at| self.file.names.get(self.tokens.word(at))?.definition));
            }
        }
        live
    }
}
