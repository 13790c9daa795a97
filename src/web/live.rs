//! The live view's run and its three pictures.

use super::picture::{Picture, style};
use super::{parsed, to_js};
use crate::Report;
use crate::compare::Comparison;
use crate::compare::working_step::{self, Progress};
use crate::draw::live::{energy_chart, results, upper_chart};
use crate::draw::scene::SceneState;
use crate::draw::style::Style;
use crate::draw::table::Table;
use crate::explain;
use crate::explain::headline::{Headline, headline};
use crate::live;
use crate::platform::resumable::{Resumable, finish, pause};
use crate::setup::Setup;
use crate::text::typed;
use tsify::Ts;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Live {
    live: live::Live,
    scene: SceneState,
}

impl Live {
    async fn prepared(setup: Setup) -> Self {
        let comparison = Comparison::prepared(setup).await;
        pause().await;
        Self { scene: SceneState::new(&comparison.setup), live: live::Live::new(comparison) }
    }
}

/// Makes a [`Live`] in slices, for a caller that must stay responsive.
#[wasm_bindgen]
pub struct Preparation(Resumable<'static, Live>);

#[wasm_bindgen]
impl Preparation {
    #[wasm_bindgen(constructor)]
    pub fn new(setup: &str) -> Result<Preparation, JsValue> {
        Ok(Self(Resumable::new(Live::prepared(parsed(setup)?))))
    }

    /// Works for about this many seconds. Once it has returned the run, it must not be called again.
    pub fn advance(&mut self, budget: f64) -> Option<Live> {
        self.0.resume_until(crate::platform::clock::seconds() + budget)
    }
}

#[wasm_bindgen]
impl Live {
    #[wasm_bindgen(constructor)]
    pub fn new(setup: &str) -> Result<Live, JsValue> {
        Ok(finish(Self::prepared(parsed(setup)?)))
    }

    /// Takes on a setup that differs only in how the run is shown. Any other changes nothing, and gives false.
    pub fn restyle(&mut self, setup: &str) -> Result<bool, JsValue> {
        let is_taken = self.live.restyle(parsed(setup)?);
        self.scene.restyle(&self.live.comparison.setup);
        Ok(is_taken)
    }

    /// Keeps the view of the run before, while its start is being dragged.
    #[wasm_bindgen(js_name = holdView)]
    pub fn hold_view(&mut self, before: &Live) {
        self.scene.hold_view(&before.scene);
    }

    /// The setup that shows the inside of the next step, from where the first method stands. A link cannot give a driven
    /// problem another starting time, so that has one only at its start.
    #[wasm_bindgen(js_name = stepLink)]
    pub fn step_link(&self) -> Option<String> {
        let (setup, trajectory) = (&self.live.comparison.setup, &self.live.comparison.runs.first()?.trajectory);
        let (layout, mut settings) = (setup.problem.layout, setup.settings.clone());
        let state = layout.physical(&trajectory.state);
        for (key, group) in layout.groups() {
            settings.set(key, &state[group].iter().map(|&value| typed(value, 17)).collect::<Vec<_>>().join(", "));
        }
        ["periods", "zoom", "scales", "focus", "caption"].into_iter().for_each(|key| _ = settings.remove(key));
        settings.set("t", &typed(setup.length, 6));
        settings.set("view", "step");
        let is_same_motion = !layout.has_time || trajectory.tick == 0.0;
        Setup::from_settings(settings).ok().filter(|_| is_same_motion).map(|setup| setup.text())
    }

    /// Plays `seconds` of animation in about `budget` seconds of work. With 0 it only seeks and catches up.
    pub fn frame(&mut self, seconds: f64, budget: f64) {
        self.live.frame(seconds, budget);
    }

    /// Spends about `budget` seconds on finding the CPU times, and returns whether that is done.
    #[wasm_bindgen(js_name = warmUp)]
    pub fn warm_up(&mut self, budget: f64) -> bool {
        self.live.warm_up(budget)
    }

    pub fn seek(&mut self, t: f64) {
        self.live.seek(t);
    }

    #[wasm_bindgen(js_name = singleStep)]
    pub fn single_step(&mut self) {
        self.live.single_step();
    }

    #[wasm_bindgen(getter)]
    pub fn seeking(&self) -> bool {
        self.live.is_seeking()
    }

    /// Whether it needs frames even while paused: it is seeking, or a newly chosen chart is catching up.
    #[wasm_bindgen(getter)]
    pub fn busy(&self) -> bool {
        self.live.is_busy()
    }

    #[wasm_bindgen(getter)]
    pub fn finished(&self) -> bool {
        self.live.comparison.is_finished()
    }

    #[wasm_bindgen(getter)]
    pub fn time(&self) -> f64 {
        self.live.comparison.time
    }

    #[wasm_bindgen(getter, js_name = timeText)]
    pub fn time_text(&self) -> String {
        explain::clock(&self.live.comparison)
    }

    /// `panel` is `scene`, `error` or `energy`.
    pub fn picture(&mut self, panel: &str, look: Ts<Style>, playing: bool) -> Result<Picture, JsValue> {
        let (style, comparison) = (style(look)?, &self.live.comparison);
        let chart = match panel {
            "scene" => return Ok(Picture(self.scene.picture(comparison, style, playing))),
            "error" => upper_chart(&self.live),
            _ => energy_chart(&self.live),
        };
        Ok(Picture(crate::draw::picture::Picture::of_chart(chart, style, &comparison.setup.text())))
    }

    pub fn headline(&self) -> Ts<Headline> {
        to_js(&headline(&self.live.comparison))
    }

    #[wasm_bindgen(js_name = searchStep)]
    pub fn search_step(&self) -> StepSearch {
        StepSearch(working_step::StepSearch::new(&self.live.comparison))
    }

    pub fn results(&self) -> Ts<Table> {
        to_js(&results(&self.live.comparison))
    }

    pub fn report(&self) -> Ts<Report> {
        to_js(&Report::of(&self.live.comparison))
    }
}

#[wasm_bindgen]
pub struct StepSearch(working_step::StepSearch);

#[wasm_bindgen]
impl StepSearch {
    /// Works for about this many seconds. Returns the setup that works, an empty one if it gives up, or nothing yet.
    pub fn advance(&mut self, budget: f64) -> Option<String> {
        match self.0.advance(crate::platform::clock::seconds() + budget) {
            Progress::Searching => None,
            Progress::Found(setup) => Some(setup.text()),
            Progress::GaveUp => Some(String::new()),
        }
    }
}
