// The subcommands, in the order of --help. Each is a function `int NAME(CommandLine&)` in namespace
// evoterra::cli, with a file of its own in commands/. A name may be two words: "generate fractal".
EVOTERRA_COMMAND("version", version_command, "Print the version and the commit of this build")
