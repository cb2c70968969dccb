// One line for each file of bindings: the function in it that adds to the module.
EVOTERRA_BINDING(bind_sweeps)
EVOTERRA_BINDING(bind_analysis)
EVOTERRA_BINDING(bind_terrain)
EVOTERRA_BINDING(bind_generators)
EVOTERRA_BINDING(bind_rivers)
EVOTERRA_BINDING(bind_exports)
EVOTERRA_BINDING(bind_measure)
