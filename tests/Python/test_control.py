import unittest

import numpy as np

import jerboa
from shared import hold, land, plan, torques


class ControlTests(unittest.TestCase):
    def test_it_takes_over_another_stance_with_no_step_in_torque_and_hands_back_standing(self):
        for name in "gap-40", "space/side-box":
            with self.subTest(name), jerboa.Simulator(plan(name)) as robot:
                state = robot.step()
                state = hold(robot, state.joints[:, 0] + np.tile([0, 0.15, -0.3], 4), 1.5, state)
                with jerboa.Controller(plan(name), lock_step=True) as jump:
                    asked = [state.joints[:, 2]]
                    for _ in range(150):
                        command = jump.step(*state)
                        asked.append(torques(command, state))
                        state = robot.step(command)
                    land(robot, jump, state)
                np.testing.assert_allclose(asked[1], asked[0], atol=1e-9)
                probing = 2 * 0.005 * 38.7
                self.assertLess(np.abs(np.diff(asked, axis=0)).max(), 2 * probing, "the knees' random torque, and as much again")
                self.assertEqual((jump.status, jump.reason, jump.reached_goal), ("done", None, True))
                self.assertIsNone(robot.verdict())

    def test_a_robot_of_four_joints_lands(self):
        forward = plan("forward", "ding2020")
        with jerboa.Simulator(forward, 2000) as robot, jerboa.Controller(forward, 2000, lock_step=True) as jump:
            self.assertEqual(land(robot, jump, robot.step()).joints.shape, (4, 3))
            self.assertEqual((jump.reason, robot.verdict()), (None, None))

    def test_bad_input_changes_nothing(self):
        with jerboa.Simulator(plan()) as robot, jerboa.Controller(plan(), lock_step=True) as jump:
            state = robot.step()
            cases = {
                r"shape \(3, 12\)": state._replace(joints=state.joints.T),
                r"gyro has the shape \(\)": state._replace(gyro=0),
                "all of quaternion": state._replace(gyro=None),
                "no IMU": state[:2],
                "time is NaN": state._replace(time=np.nan),
                "front right abduction": state._replace(joints=np.full((12, 3), np.nan)),
                "IMU": state._replace(quaternion=np.zeros(4)),
            }
            for cause, given in cases.items():
                with self.subTest(cause), self.assertRaisesRegex(jerboa.InputError, cause):
                    jump.step(*given)
            land(robot, jump, state)
            self.assertIsNone(jump.reason or robot.verdict())
        self.assertRaisesRegex(jerboa.InputError, "closed", jump.step, *state)
        self.assertRaisesRegex(jerboa.InputError, "rate is 0", jerboa.Controller, plan(), 0)
        self.assertRaisesRegex(jerboa.InputError, "must be a Plan", jerboa.Controller, None)

    def test_once_the_motors_run_a_fault_damps_them_and_then_turns_them_off(self):
        faults = {
            "not finite": lambda jump, state: jump.step(*state._replace(gyro=[np.nan] * 3)),
            "no fresh feedback": lambda jump, state: jump.repeat(state.time + 0.1),
            "interrupt": lambda jump, state: jump.stop() or jump.step(*state),
        }
        for cause, fault in faults.items():
            with self.subTest(cause), jerboa.Simulator(plan()) as robot, jerboa.Controller(plan()) as jump:
                state = robot.step(jump.step(*robot.step()))
                _, _, kp, kd, torque = fault(jump, state).T
                self.assertTrue(kd.all() and not kp.any() and not torque.any())
                self.assertIn(cause, jump.reason)
                state = land(robot, jump, state)
                self.assertEqual(jump.status, "stopped")
                self.assertFalse(jump.step(*state).any())

    def test_a_robot_that_does_not_stand_is_refused_and_never_driven(self):
        with jerboa.Simulator(plan()) as robot, jerboa.Controller(plan()) as jump:
            state = robot.step()
            state.joints[2, 1] = 5
            self.assertFalse(jump.step(*state).any())
            self.assertEqual(jump.status, "stopped")
            self.assertIn("knee is moving", jump.reason)
