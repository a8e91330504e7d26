mod games;
mod systems;
mod tableaux;
