//! The incumbent: the best that has been found so far, from which an answer can be put together at any moment.

use std::sync::Arc;

use crate::certificate::{Cover, Fault};
use crate::diagnostic::Diagnostic;
use crate::graph::Lists;
use crate::problem::Goal;
use crate::solve::model::bounds::Bounds;
use crate::solve::model::kernel::Kernel;

/// The best for the remainder. It is cheap to copy.
#[derive(Clone)]
pub struct Incumbent {
    /// The best found on the graph itself, without a kernel. In a colouring, the pieces keep the cover.
    pub cover: Arc<Cover>,
    pub packing: Arc<Lists>,
    pub bounds: Bounds,
    /// The kernel, whose parts keep their own best.
    pub kernel: Option<Arc<Kernel>>,
    /// In a colouring: what that kernel proves, and the kernel of the piece with the best bound, a solver's word included.
    pub certified_by_piece: u64,
    pub piece_to_prove: Option<Arc<Kernel>>,
    pub methods: Vec<&'static str>,
    pub warnings: Vec<Diagnostic>,
    /// The best bound for the whole graph whose certificate could not be checked in time.
    pub dropped: Option<u64>,
    /// What was wrong with a certificate that was offered.
    pub fault: Option<Fault>,
}

impl Default for Incumbent {
    fn default() -> Self {
        Self {
            cover: Arc::default(),
            packing: Arc::default(),
            bounds: Bounds::NONE,
            kernel: None,
            certified_by_piece: 0,
            piece_to_prove: None,
            methods: Vec::new(),
            warnings: Vec::new(),
            dropped: None,
            fault: None,
        }
    }
}

impl Incumbent {
    /// The bound on the goal that its certificates prove, without any solver's word.
    pub fn certified_bound(&self, goal: Goal) -> u64 {
        let own = if goal == Goal::Cover { self.bounds.packing } else { self.bounds.cover };
        match &self.kernel {
            Some(kernel) if goal == Goal::Cover || kernel.is_whole() => goal.tighter(own, kernel.certified_bound(goal)),
            _ => own,
        }
    }

    /// What the kernel tells.
    pub fn kernel_bounds(&self) -> Bounds {
        self.kernel.as_ref().map_or(Bounds::NONE, |kernel| kernel.bounds())
    }
}
