//! The STAMP ports that read or make their data: reference results, and files as people save them.

mod bayes;
mod kmeans;
mod labyrinth;
mod port;
mod yada;
