"""However a run ends, summary.json says so."""

import os
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

from blocks import block
from engine import PROGRAM, SOURCE, EngineTest, Results, flexure

COOLING = """
    [heat]
    initial-temperature = 300
    [material unit]
    conductivity = 1
    density = 1
    specific-heat = 1
    [boundary x0]
    temperature = 300 + t
    [time]
    step = 1
    end = 100000
    write-every = 100000
"""
ONE_MACHINE = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}


def rank_process(parent, rank):
    """Searches the descendants of the process."""
    for path in Path(f"/proc/{parent}/task").glob("*/children"):
        for child in map(int, path.read_text().split()):
            if f"PMIX_RANK={rank}".encode() in Path(f"/proc/{child}/environ").read_bytes().split(b"\0"):
                return child
            if found := rank_process(child, rank):
                return found
    return None


class Endings(EngineTest):
    def setUp(self):
        super().setUp()
        self.path = self.case(block(self.folder, "hexahedra", 3), COOLING)
        self.results = Results(self.folder / "case.results")

    def await_steps(self, process, count):
        history = self.results.folder / "history.csv"
        deadline = time.monotonic() + 120
        while not history.exists() or len(history.read_text().splitlines()) <= count:
            self.assertIsNone(process.poll())
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)

    def start(self, *command):
        """Returns once two steps are solved."""
        process = subprocess.Popen(
            command,
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | ONE_MACHINE | {"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"},
        )
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        self.await_steps(process, 2)
        self.assertEqual(self.results.summary["status"], "running")
        return process

    def assert_stops_in_order(self, process, *signals):
        for number in signals:
            process.send_signal(number)
        self.assertEqual((process.wait(120), self.results.summary["status"]), (130, "interrupted"))
        self.assertEqual(self.results.summary["steps"], len(self.results.history))
        self.assertTrue((self.results.folder / "checkpoint.bin").exists())

    def test_no_room_for_the_last_summary(self):
        """The limit lets the first summary through, which is the shorter."""
        process = self.start(PROGRAM, "run", self.path)
        size = (self.results.folder / "summary.json").stat().st_size + 8
        self.assert_stops_in_order(process, signal.SIGTERM)
        done = flexure(
            "run", self.path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
        )
        self.assertEqual((done.returncode, self.results.summary["status"]), (1, "failed"))
        self.assertIn("cannot write", done.stderr)

    def test_hang_up(self):
        self.assert_stops_in_order(self.start(PROGRAM, "run", self.path), signal.SIGHUP)

    def test_hang_up_twice_on_two_ranks(self):
        self.assert_stops_in_order(
            self.start(PROGRAM, "run", self.path, "-n", "2"), signal.SIGHUP, signal.SIGHUP
        )

    def test_nohup_keeps_it_running(self):
        process = self.start("nohup", PROGRAM, "run", self.path)
        process.send_signal(signal.SIGHUP)
        self.await_steps(process, len(self.results.history) + 10)

    def test_limit_of_cpu_time(self):
        self.assert_stops_in_order(self.start(PROGRAM, "run", self.path), signal.SIGXCPU)

    def test_crash(self):
        process = self.start(PROGRAM, "run", self.path)
        resource.prlimit(process.pid, resource.RLIMIT_CORE, (0, 0))
        process.send_signal(signal.SIGSEGV)
        self.assertEqual((process.wait(120), self.results.summary["status"]), (-signal.SIGSEGV, "failed"))

    def test_lost_rank(self):
        process = self.start(PROGRAM, "run", self.path, "-n", "2")
        os.kill(rank_process(process.pid, 0), signal.SIGKILL)
        self.assertEqual((process.wait(120), self.results.summary["status"]), (1, "failed"))
        self.assertIn("a rank was killed", self.results.summary["message"])

    def test_lost_rank_under_the_users_mpiexec(self):
        process = self.start("mpiexec", "-n", "2", PROGRAM, "run", self.path)
        os.kill(rank_process(process.pid, 0), signal.SIGKILL)
        self.assertNotEqual(process.wait(120), 0)
        self.assertEqual(self.results.summary["status"], "interrupted")

    def test_slurms_signal_to_the_job_script_of_the_manual(self):
        """With B:, Slurm signals the script's own process and no other."""
        scripts = re.findall(r"```sh\n(.*?)```", (SOURCE / "docs/install.md").read_text(), re.S)
        (script,) = [script for script in scripts if "mpiexec" in script]
        self.assertIn("--signal=B:USR1@", script)
        self.assert_stops_in_order(
            self.start("sh", "-c", script.replace("mpiexec", "mpiexec -n 2")), signal.SIGUSR1
        )

    def test_slurms_signal_to_a_run_that_starts_its_own_ranks(self):
        self.assert_stops_in_order(self.start(PROGRAM, "run", self.path, "-n", "2"), signal.SIGUSR1)
