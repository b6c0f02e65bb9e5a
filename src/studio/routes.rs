//! Each route parses its request, does its work off the server's thread, and answers.

use super::download::DownloadRequest;
use super::library::{PageRequest, Shelf};
use super::project::Snapshot;
use super::shown::check_work;
use super::view::{ViewRequest, mesh};
use super::{Studio, assets, guard, lock};
use crate::error::{Error, Result, ensure};
use crate::evolve::Overrides;
use crate::evolve::breed::{Kind, LITTER, litter};
use crate::evolve::patchwork::Rates;
use crate::files::heights::layout::Layout;
use crate::files::programs::Input;
use crate::grid::Grid;
use crate::math::random::Random;
use crate::program::Program;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodRouter, get, post};
use axum::{Json, Router, middleware};
use rayon::prelude::*;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};
use std::sync::Arc;

const LARGEST_REQUEST: usize = 1 << 20;
/// For a whole project, or a database to browse.
const LARGEST_FILE: usize = 32 << 20;
const MOST_SHELVES: usize = 24;
const LITTER_SIDE: usize = 100;

type Shared = Arc<Studio>;

async fn work<T: IntoResponse + Send + 'static>(
    studio: Shared,
    job: impl FnOnce(&Studio) -> Result<T> + Send + 'static,
) -> Response {
    let turn = studio.turns.clone().acquire_owned().await;
    let run = move || {
        // Held here, since the work goes on even if the browser stops waiting for it.
        let _turn = turn;
        studio.pool.install(|| job(&studio))
    };
    match tokio::task::spawn_blocking(run).await {
        Ok(Ok(answer)) => answer.into_response(),
        Ok(Err(error)) => {
            let places = error.diagnostics().iter().map(|found| json!({"start": found.span.start, "end": found.span.end, "message": found.message, "hint": found.hint}));
            let body = json!({"message": error.to_string(), "diagnostics": places.collect::<Vec<_>>()});
            (StatusCode::UNPROCESSABLE_ENTITY, Json(body)).into_response()
        }
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}

/// A route that takes JSON.
fn job<Q: DeserializeOwned + Send + 'static, T: IntoResponse + Send + 'static>(
    answer: fn(&Studio, Q) -> Result<T>,
) -> MethodRouter<Shared> {
    post(move |State(studio), Json(request)| work(studio, move |studio| answer(studio, request)))
}

pub fn router(studio: Shared) -> Router {
    let project = job(|studio, snapshot: Snapshot| lock(&studio.project).replace(snapshot).map(Json))
        .get(|State(studio)| work(studio, |studio| lock(&studio.project).snapshot().map(Json)));
    let search = job(|studio, overrides: Overrides| studio.searcher.start(&overrides, studio.pool.clone()).map(Json))
        .get(|State(studio): State<Shared>| async move { Json(studio.searcher.progress()) });
    let thumbnail = |State(studio), Path((index, item))| {
        work(studio, move |studio| Ok(([(header::CONTENT_TYPE, "image/png")], shelf(studio, index)?.thumbnail(item)?)))
    };
    Router::new()
        .route("/api/project", project.layer(DefaultBodyLimit::max(LARGEST_FILE)))
        .route("/api/view", job(|studio, request: ViewRequest| request.answer(&studio.quarry).map(Json)))
        .route("/api/download", job(|studio, request: DownloadRequest| request.answer(&studio.quarry)))
        .route("/api/breed", job(breed))
        .route("/api/patches", job(breed_patches))
        .route("/api/search", search)
        .route("/api/search/stop", post(stop_search))
        .route("/api/shelves", get(|State(studio): State<Shared>| async move { summaries(&studio) }))
        .route("/api/shelves/{name}", post(upload).layer(DefaultBodyLimit::max(LARGEST_FILE)))
        .route(
            "/api/library",
            job(|studio, request: PageRequest| Ok(Json(shelf(studio, request.shelf)?.page(&request)))),
        )
        .route("/api/thumbnail/{shelf}/{item}", get(thumbnail))
        .fallback(get(assets::serve))
        .layer(DefaultBodyLimit::max(LARGEST_REQUEST))
        .layer(middleware::from_fn_with_state(studio.clone(), guard::only_our_page))
        .with_state(studio)
}

fn shelf(studio: &Studio, index: usize) -> Result<Arc<Shelf>> {
    lock(&studio.shelves)
        .get(index)
        .cloned()
        .ok_or_else(|| Error::new("that file is no longer loaded").with_remedy("load it again"))
}

async fn stop_search(State(studio): State<Shared>) -> Json<()> {
    studio.searcher.stop();
    Json(())
}

fn summaries(studio: &Studio) -> Json<Value> {
    Json(lock(&studio.shelves).iter().map(|shelf| shelf.summary()).collect())
}

async fn upload(State(studio): State<Shared>, Path(name): Path<String>, body: Bytes) -> Response {
    work(studio, move |studio| {
        ensure!(
            lock(&studio.shelves).len() < MOST_SHELVES,
            "the library holds at most {MOST_SHELVES} files",
            "restart the studio"
        );
        let shelf = Shelf::read(Input::Bytes(name, body.to_vec().into()))?;
        lock(&studio.shelves).push(shelf.into());
        Ok(summaries(studio))
    })
    .await
}

#[derive(Deserialize)]
struct BreedRequest {
    kind: Kind,
    parents: Vec<String>,
    /// Decides the breeding.
    draw: u64,
    /// What the programs are sampled with.
    seed: u64,
}

fn breed(_: &Studio, request: BreedRequest) -> Result<Json<Value>> {
    ensure!(request.parents.len() <= 2, "there are too many parents", "choose one or two");
    let (parents, grid) = (
        request.parents.iter().map(|text| Program::parse(text)).collect::<Result<Vec<_>>>()?,
        Grid::new(LITTER_SIDE, LITTER_SIDE)?,
    );
    // Some children will be drawn again.
    check_work(parents.iter().cycle().take(2 * LITTER), grid.cell_count())?;
    let members = litter(request.kind, &parents, &grid, request.draw, request.seed);
    let described = members
        .par_iter()
        .map(|(program, map)| json!({"program": program.to_string(), "mesh": mesh(map, Some(program))}));
    Ok(Json(described.collect::<Vec<_>>().into()))
}

#[derive(Deserialize)]
struct PatchRequest {
    layout: Layout,
    parents: Vec<Vec<usize>>,
    locked: Vec<usize>,
    draw: u64,
}

/// The parents, then their children, each different from those before if it can be.
fn breed_patches(
    studio: &Studio,
    PatchRequest { layout, parents, locked, draw }: PatchRequest,
) -> Result<Json<Vec<Vec<usize>>>> {
    let (tiling, samples) = (layout.tiling()?, studio.quarry.maps(&layout.quarry)?.len());
    ensure!(parents.len() <= 2 && samples > 0, "patches need a sample, and at most two parents", "choose again");
    parents.iter().try_for_each(|parent| tiling.check(parent, samples))?;
    let locked: Vec<_> = (0..tiling.slots()).map(|slot| locked.contains(&slot)).collect();
    let (genomes, random) = (parents.iter().map(Vec::as_slice).collect::<Vec<_>>(), &mut Random::keyed(&[draw]));
    let mut candidates = parents.clone();
    while candidates.len() < Rates::PAPER.candidates {
        let mut children =
            std::iter::repeat_with(|| Rates::PAPER.child(&genomes, &locked, samples * tiling.slots(), random))
                .enumerate();
        candidates.extend(
            children.find(|(attempt, child)| *attempt == 20 || !candidates.contains(child)).map(|found| found.1),
        );
    }
    Ok(Json(candidates))
}
