"""Unit tests of one phase, with a fake plug. docs/phase-api.md says how to run them."""

import unittest

from jigline.testing import run_phase
from phases.spin_up import spin_up


class FakeRig:
    def __init__(self, speeds):
        self.speeds = speeds

    def set_duty(self, percent):
        self.duty = percent

    def switch(self, on):
        self.on = on

    def record(self, seconds, interval):
        return [(index / 10, rpm, 0.2) for index, rpm in enumerate(self.speeds)]


class SpinUpTest(unittest.TestCase):
    def test_the_rise_time_is_when_the_speed_passes_nine_tenths(self):
        result = run_phase(spin_up, plugs={"rig": FakeRig([0, 1500, 2300, 2500])})
        self.assertEqual(result.measurements["rise_time"], 0.2)

    def test_a_fan_that_never_turns_has_no_rise_time(self):
        result = run_phase(spin_up, plugs={"rig": FakeRig([0, 0, 0])})
        self.assertIsNone(result.measurements["rise_time"])
