/* The only code that knows MuJoCo's struct layouts, which change between versions. It is compiled on first use. */
#include <stdlib.h>
#include <mujoco/mujoco.h>

typedef struct { mjModel *model; mjData *data; } Simulation;

/* MuJoCo would print a warning and write a log file; jerboa_step reports it instead. */
static void ignore(const char *warning) { (void)warning; }

/* Headers of one version with the library of another would crash. */
int jerboa_header_version(void) { return mjVERSION_HEADER; }
int jerboa_library_version(void) { return mj_version(); }

Simulation *jerboa_open(const char *path, double step, const double *position, const double *velocity, char *error, int size)
{
    mju_user_warning = ignore;
    mjModel *model = mj_loadXML(path, NULL, error, size);
    Simulation *simulation = model ? malloc(sizeof *simulation) : NULL;
    if (!simulation) return NULL;
    model->opt.timestep = step;
    model->opt.disableflags |= mjDSBL_SENSOR;
#if mjVERSION_HEADER < 300
    /* A foot's normal on a mesh is good to about sqrt(tolerance / radius): milliradians at the default of a micrometre. */
    model->opt.mpr_tolerance = 1e-10;
#endif
    simulation->model = model;
    simulation->data = mj_makeData(model);
    mju_copy(simulation->data->qpos, position, model->nq);
    mju_copy(simulation->data->qvel, velocity, model->nv);
    return simulation;
}

/* Each geom's conaffinity, which may be changed between steps. */
int *jerboa_affinities(Simulation *simulation) { return simulation->model->geom_conaffinity; }

/* A geom's two user values are 1 + its index among the robot's geoms and 1 + its index among the feet; otherwise they are 0.
   The first is -1 for a ceiling. */
static int part_of(const mjModel *model, int geom) { return (int)model->geom_user[2 * geom]; }
static int foot_of(const mjModel *model, int geom) { return (int)model->geom_user[2 * geom + 1]; }

/* Adds the ground's force on each foot, in the world frame, to foot_forces. hit receives the parts of the first contact that is
   not a foot's on the ground, the robot's first. Returns 0 when MuJoCo could not take the step. */
int jerboa_step(Simulation *simulation, const double *torque, double *position, double *velocity, double *foot_forces, int *hit)
{
    mjModel *model = simulation->model;
    mjData *data = simulation->data;
    mju_copy(data->ctrl, torque, model->nu);
    mj_step(model, data);
    for (int i = 0; i < mjNWARNING; i++)
        if (data->warning[i].number) return 0;

    mju_copy(position, data->qpos, model->nq);
    mju_copy(velocity, data->qvel, model->nv);
    for (int i = 0; i < data->ncon; i++) {
        const mjContact *contact = data->contact + i;
        int terrain_first = part_of(model, contact->geom1) <= 0;
        int own = terrain_first ? contact->geom2 : contact->geom1, other = terrain_first ? contact->geom1 : contact->geom2;
        if (foot_of(model, own) && !part_of(model, other)) {
            /* The force acts on the second geom, in the contact's frame. */
            mjtNum local[6], world[3];
            mj_contactForce(model, data, i, local);
            mju_mulMatTVec(world, contact->frame, local, 3, 3);
            mju_addToScl3(foot_forces + 3 * (foot_of(model, own) - 1), world, terrain_first ? 1 : -1);
        } else if (!hit[0]) {
            hit[0] = part_of(model, own);
            hit[1] = part_of(model, other);
        }
    }
    return 1;
}

void jerboa_close(Simulation *simulation)
{
    mj_deleteData(simulation->data);
    mj_deleteModel(simulation->model);
    free(simulation);
}
