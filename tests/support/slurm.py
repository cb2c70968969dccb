"""A private Slurm of two nodes, both this machine, on the loopback address."""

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

NODES = ("node", "second")

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
TmpFS={folder}/%n
MailProg=/bin/true
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=DEFAULT CPUs=8 RealMemory=4000
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 Port={ports[1]}
NodeName=second NodeHostname={host} NodeAddr=127.0.0.1 Port={ports[2]}
PartitionName=main Nodes=node Default=YES
PartitionName=other Nodes=node,second
"""


def unavailable():
    """Why Slurm cannot run here; None if it can."""
    if not all(shutil.which(name, path=PATH) for name in ("slurmctld", "slurmd", "sbatch")):
        return "needs the package slurm-wlm"
    return None if os.geteuid() == 0 else "slurmd starts jobs only as root"


def free_ports():
    with socket.socket() as first, socket.socket() as second, socket.socket() as third:
        for one in (first, second, third):
            one.bind(("127.0.0.1", 0))
        return [one.getsockname()[1] for one in (first, second, third)]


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
        for node in NODES:
            (folder / node).mkdir()
        for command in (["slurmctld", "-D"], *(["slurmd", "-D", "-N", node] for node in NODES)):
            daemon = subprocess.Popen(command, env=cluster.environment, cwd=folder)
            stack.callback(daemon.wait)
            stack.callback(daemon.terminate)
        wait_for(
            lambda: set(cluster.ask("sinfo", "--noheader", "--format=%T").split()) == {"idle"}, 30
        )
        stack.callback(cluster.drain)
        stack.callback(cluster.ask, "scancel", "--full", "--signal=KILL", "--me")
        yield cluster
