//! The names of files in programs. A node has room for only a number, so each name is kept once, for the whole process.

use super::{Node, Op};
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
struct Names {
    in_order: Vec<Arc<str>>,
    numbers: HashMap<Arc<str>, usize>,
}

fn names() -> MutexGuard<'static, Names> {
    static NAMES: LazyLock<Mutex<Names>> = LazyLock::new(Mutex::default);
    NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Node {
    pub fn of_text(text: &str) -> Self {
        let Names { in_order, numbers } = &mut *names();
        let number = *numbers.entry(text.into()).or_insert_with_key(|text| {
            in_order.push(text.clone());
            in_order.len() - 1
        });
        Self { op: Op::Text, value: number as f64 }
    }

    pub fn text(self) -> Option<Arc<str>> {
        (self.op == Op::Text).then(|| names().in_order[self.value as usize].clone())
    }
}
