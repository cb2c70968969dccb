"""The manual's commands and blocks that test_commands.py does not run, and why."""

import re
from typing import NamedTuple


class Excepted(NamedTuple):
    page: str  # A pattern for the page's path.
    language: str
    start: str  # A pattern for the start of a shell command, or of another block.
    test: str = ""  # The test that runs it, as FILE::NAME from tests/.
    reason: str = ""  # Or why none can.

    def covers(self, page, language, code):
        return (
            language == self.language and re.search(self.page, page) and re.match(self.start, code)
        )


WHEEL = "python/test_packaging.py::test_a_wheel_from_a_git_url_gives_the_package_and_the_command"
PLUGIN = "cli/library/test_install.py::test_a_plain_struct_is_a_problem"
PARTS = "cli/library/test_own_parts.py::test_a_genome_of_a_plugin_works_with_the_generic_algorithms"
EXAMPLES = "python/test_fitness_functions.py::test_the_examples_run"
WORKER = "cli/library/test_install.py::test_the_commands_of_the_page_run"
PMIX = "cli/running/test_slurm.py::test_srun_with_pmix_shares_a_sweep_whose_workers_use_mpi"
SRUN = "cli/running/test_slurm.py::test_plain_srun_warns_unless_each_task_has_a_shard"
COCOPP = "cli/analysis/test_export.py::test_cocopp_gets_our_running_times"  # Keeps it offline.
TUTORIALS = "python/test_tutorials.py::"

EXCEPTIONS = [
    Excepted("", "sh", r"scripts/(build|test|install)\b", reason="CI runs it to get this far"),
    Excepted("", "sh", "scripts/benchmark", reason="CI runs it after the tests, with --quick"),
    Excepted("", "sh", "scripts/fuzz", reason="needs a build of its own, with Clang"),
    Excepted("building", "sh", "conda ", reason="downloads a compiler and the libraries"),
    Excepted("building", "sh", "module |EVOTERRA_NO_INSTALL", reason="needs a cluster's modules"),
    Excepted("python", "sh", "pip install auditwheel|auditwheel ", reason="downloads its tools"),
    Excepted("results", "r", "", reason="CI has no R"),
    Excepted("python", "sh", r"python3 -m venv|pip install \.|pip wheel", WHEEL),
    Excepted("plugins", "sh", "cd |cmake |~/.local/bin/evoterra", PLUGIN),
    Excepted("own-parts", "sh", "cd |cmake |~/.local/bin/evoterra", PARTS),
    Excepted("clusters", "sh", "srun --mpi=pmix", PMIX),
    Excepted("clusters", "sh", "srun --mpi=none", SRUN),
    Excepted("benchmarking", "sh", "python -m cocopp", COCOPP),
    Excepted("extending", "python", "import json", WORKER),
    Excepted("docs/python.md", "python", "", EXAMPLES),
    Excepted("first-sweep", "sh", "", TUTORIALS + "test_auto_wins_the_first_sweep"),
    Excepted(
        "design",
        "python",
        "",
        TUTORIALS + "test_the_pressure_vessel_is_feasible_and_near_the_known_optimum",
    ),
    Excepted("tour", "python", "", TUTORIALS + "test_the_tour_is_short_and_inversion_wins"),
    Excepted("own-algorithm", "python", "", TUTORIALS + "test_both_cma_es_beat_the_own_algorithm"),
]
