//! The draws of Python's `random` module after `seed(0)`, with which STAMP made its inputs.

use rand_mt::Mt;
use std::f64::consts::TAU;

pub struct Random {
    twister: Mt,
    spare_normal: Option<f64>,
}

impl Random {
    pub fn new() -> Self {
        Self { twister: Mt::new_with_key([0]), spare_normal: None }
    }

    /// At least 0 and below 1, to 53 bits.
    pub fn uniform(&mut self) -> f64 {
        let high = u64::from(self.twister.next_u32() >> 5);
        let low = u64::from(self.twister.next_u32() >> 6);
        (high << 26 | low) as f64 / (1u64 << 53) as f64
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.uniform() * bound as f64) as usize
    }

    /// From the standard normal distribution. Box and Muller's method gives two at a time.
    pub fn normal(&mut self) -> f64 {
        self.spare_normal.take().unwrap_or_else(|| {
            let angle = self.uniform() * TAU;
            let radius = (-2.0 * (1.0 - self.uniform()).ln()).sqrt();
            self.spare_normal = Some(angle.sin() * radius);
            angle.cos() * radius
        })
    }
}
