/* The only code that knows MuJoCo's struct layouts, which change between versions. It is compiled on first use. */
#include <stdlib.h>
#include <mujoco/mujoco.h>

typedef struct { mjModel *model; mjData *data; } Simulation;

/* MuJoCo would print a warning and write a log file; jerboa_step reports it instead. */
static void ignore(const char *warning) { (void)warning; }

Simulation *jerboa_open(const char *path, double step, const double *position, const double *velocity, char *error, int size)
{
    mju_user_warning = ignore;
    mjModel *model = mj_loadXML(path, NULL, error, size);
    Simulation *simulation = model ? malloc(sizeof *simulation) : NULL;
    if (!simulation) return NULL;
    model->opt.timestep = step;
    simulation->model = model;
    simulation->data = mj_makeData(model);
    mju_copy(simulation->data->qpos, position, model->nq);
    mju_copy(simulation->data->qvel, velocity, model->nv);
    return simulation;
}

/* A geom's user value is 0 for terrain, 1 + the link for a link, and -1 - the leg for a foot.
   Returns 1 + a link that touches the terrain, 0 for none, or -1 when MuJoCo could not take the step. */
int jerboa_step(Simulation *simulation, const double *torque, double *position, double *velocity, double *foot_forces)
{
    mjModel *model = simulation->model;
    mjData *data = simulation->data;
    mju_copy(data->ctrl, torque, model->nu);
    mj_step(model, data);
    for (int i = 0; i < mjNWARNING; i++)
        if (data->warning[i].number) return -1;

    int touched = 0;
    mju_copy(position, data->qpos, model->nq);
    mju_copy(velocity, data->qvel, model->nv);
    mju_zero(foot_forces, 4);
    for (int i = 0; i < data->ncon; i++) {
        const mjContact *contact = data->contact + i;
        int first = (int)model->geom_user[contact->geom1], part = first + (int)model->geom_user[contact->geom2];
        if (part > 0) touched = part;
        if (part >= 0) continue;

        /* The force acts on the second geom, in the contact's frame. */
        mjtNum local[6], world[3], sign = first ? -1 : 1;
        mj_contactForce(model, data, i, local);
        mju_mulMatTVec(world, contact->frame, local, 3, 3);
        foot_forces[2 * (-1 - part)] += sign * world[0];
        foot_forces[2 * (-1 - part) + 1] += sign * world[2];
    }
    return touched;
}

void jerboa_close(Simulation *simulation)
{
    mj_deleteData(simulation->data);
    mj_deleteModel(simulation->model);
    free(simulation);
}
