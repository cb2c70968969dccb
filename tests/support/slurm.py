"""A private Slurm of one node, on the loopback address."""

import contextlib
import getpass
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from support.program import wait_for

PATH = os.environ["PATH"] + ":/usr/sbin"

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=8 RealMemory=4000
PartitionName=main Nodes=node Default=YES
PartitionName=other Nodes=node
"""


def unavailable():
    """Why Slurm cannot run here; None if it can."""
    if not all(shutil.which(name, path=PATH) for name in ("slurmctld", "slurmd", "sbatch")):
        return "needs the package slurm-wlm"
    return None if os.geteuid() == 0 else "slurmd starts jobs only as root"


def free_ports():
    with socket.socket() as first, socket.socket() as second:
        first.bind(("127.0.0.1", 0))
        second.bind(("127.0.0.1", 0))
        return first.getsockname()[1], second.getsockname()[1]


class Cluster:
    def __init__(self, configuration):
        # With any of Slurm's variables left in, a command might reach a cluster that is not ours.
        own = {k: v for k, v in os.environ.items() if not k.startswith(("SLURM", "SBATCH"))}
        self.environment = {**own, "PATH": PATH, "SLURM_CONF": str(configuration)}

    def ask(self, *command):
        run = subprocess.run(command, env=self.environment, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return run.stdout

    def job(self, number):
        """The fields of `scontrol show job` that hold no spaces."""
        words = self.ask("scontrol", "show", "job", number).split()
        return dict(word.split("=", 1) for word in words if "=" in word)

    def drain(self):
        wait_for(lambda: not self.ask("squeue", "--noheader"))


@contextlib.contextmanager
def running_cluster():
    with tempfile.TemporaryDirectory(prefix="slurm") as name, contextlib.ExitStack() as stack:
        folder = Path(name)
        host = socket.gethostname().split(".")[0]
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(
                host=host, ports=free_ports(), user=getpass.getuser(), folder=folder
            )
        )
        cluster = Cluster(folder / "slurm.conf")
        for command in (["slurmctld", "-D"], ["slurmd", "-D", "-N", "node"]):
            daemon = subprocess.Popen(command, env=cluster.environment, cwd=folder)
            stack.callback(daemon.wait)
            stack.callback(daemon.terminate)
        wait_for(lambda: "idle" in cluster.ask("sinfo", "--noheader", "--format=%T").split(), 30)
        stack.callback(cluster.drain)
        stack.callback(cluster.ask, "scancel", "--full", "--signal=KILL", "--me")
        yield cluster
