/*
 * Stand, jump and stand again, inside a loop of your own.
 *
 *     cc -Iout/native examples/jump.c -Lout/native -ljerboa -o jump
 *     LD_LIBRARY_PATH=out/native ./jump ARTIFACT SCENARIO
 */
#include <stdio.h>
#include <stdlib.h>

#include <jerboa.h>

enum { RATE = 500 };

static void require(jerboa_status status)
{
    if (status != JERBOA_OK) {
        fprintf(stderr, "%s\n", jerboa_message());
        exit(status);
    }
}

/* Stands in for your controller: it holds the angles, and starts from the torques that the motors give. */
static void stand(jerboa_handle robot, jerboa_state *state, int ticks)
{
    jerboa_command command = {0};
    for (int joint = 0; joint < 12; joint++) {
        command.joints[joint][0] = state->joints[joint][0];
        command.joints[joint][2] = 80;
        command.joints[joint][3] = 2;
        command.joints[joint][4] = state->joints[joint][2];
    }

    for (int tick = 0; tick < ticks; tick++) {
        require(jerboa_simulator_step(robot, &command, state));
    }
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fprintf(stderr, "usage: %s ARTIFACT SCENARIO\n", argv[0]);
        return JERBOA_BAD_INPUT;
    }

    jerboa_handle planner, plan, robot, jump;
    require(jerboa_planner_open(argv[1], NULL, &planner));
    require(jerboa_plan_file(planner, argv[2], &plan));

    /* The simulator stands in for your robot. On a real one, pass 0 for lock_step. */
    require(jerboa_simulator_open(plan, RATE, -1, &robot));
    require(jerboa_controller_open(plan, RATE, 1, &jump));

    jerboa_state state;
    require(jerboa_simulator_step(robot, NULL, &state));
    stand(robot, &state, RATE);
    for (jerboa_progress progress = JERBOA_RUNNING; progress == JERBOA_RUNNING;) {
        jerboa_command command;
        require(jerboa_step(jump, state.time, &state, &command, &progress));
        require(jerboa_simulator_step(robot, &command, &state));
    }

    require(jerboa_controller_verdict(jump));
    stand(robot, &state, RATE);
    require(jerboa_simulator_verdict(robot));
    printf("Standing in the goal after %.1f s.\n", state.time);

    require(jerboa_close(jump));
    require(jerboa_close(robot));
    require(jerboa_close(plan));
    require(jerboa_close(planner));
    return 0;
}
