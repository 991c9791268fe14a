#include "insitu/crew.h"

bool crew_form(Crew *crew, Team world, const Case *c, bool with_renderers, Error *error) {
    int renderers = with_renderers ? c->insitu.ranks : 0;
    *crew = (Crew){.team = world, .all = world};
    if (2 * renderers > world.size)
        return refuse_entry(
            case_entry(c, "insitu", "ranks"), error,
            "at most half of the ranks may only render, and the job has %d; start it with "
            "mpirun -n %d or more, or lower this",
            world.size, 2 * renderers);
    if (renderers == 0)
        return true;
    crew->renderers = renderers;
    MPI_Comm own;
    MPI_Comm_dup(world.comm, &crew->all.comm);
    MPI_Comm_split(world.comm, crew_renders(crew), world.rank, &own);
    crew->team = team_of(own);
    return true;
}

void crew_release(Crew *crew) {
    if (crew->renderers == 0)
        return;
    MPI_Comm_free(&crew->team.comm);
    MPI_Comm_free(&crew->all.comm);
}
