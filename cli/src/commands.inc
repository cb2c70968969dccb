// The subcommands, in the order of --help. Each is a function `int NAME(CommandLine&)` in namespace
// evoterra::cli, with a file of its own in commands/. A name may be two words: "generate fractal".
EVOTERRA_COMMAND("run", run_command, "Run an experiment, or resume it")
EVOTERRA_COMMAND("status", status_command, "Show how far a sweep has come")
EVOTERRA_COMMAND("merge", merge_command, "Join the results of shards")
EVOTERRA_COMMAND("slurm", slurm_command, "Print or submit the Slurm jobs that run a sweep")
EVOTERRA_COMMAND("replay", replay_command, "Compute one run again, and check that it matches")
EVOTERRA_COMMAND("table", table_command, "Print the results as a table: Markdown, CSV or LaTeX")
EVOTERRA_COMMAND("compare", compare_command, "Test which cases of a sweep differ")
EVOTERRA_COMMAND("report", report_command, "Write the results as one HTML page, with plots")
EVOTERRA_COMMAND("render", render_command, "Write the heights of a terrain program to a raster")
EVOTERRA_COMMAND("measure", measure_command, "Measure the slopes of a height map, or a class map")
EVOTERRA_COMMAND("convert", convert_command, "Write a raster in another format, or as a mesh")
EVOTERRA_COMMAND("erode", erode_command, "Erode a height map by water, and by sliding rock")
EVOTERRA_COMMAND("generate fractal", generate_fractal_command, "Make a fractal terrain that tiles")
EVOTERRA_COMMAND("generate landscape", generate_landscape_command,
                 "Make maps of classes with a given entropy and edge")
EVOTERRA_COMMAND("generate mountains", generate_mountains_command,
                 "Make mountains from tiles, by Markov chains")
EVOTERRA_COMMAND("score", score_command, "Score genomes by an experiment's problem")
EVOTERRA_COMMAND("list", list_command, "List the problems and operators with their settings")
EVOTERRA_COMMAND("schema", schema_command, "Print the JSON Schema of experiment files")
EVOTERRA_COMMAND("version", version_command, "Print the version and the commit of this build")
