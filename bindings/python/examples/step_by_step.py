"""Steps a generated cave through a storm, setting the recharge as a coupled model would."""

import numpy as np

from estavelle import Estavelle

CAVE = {
    "network": {
        "generate": {"cave": {"length": 600, "sinks": 2, "loops": 1, "diameter": [0.5, 1.5]}},
        "defaults": {"roughness": 0.03},
    },
    "boundaries": [{"name": "spring", "type": "outfall", "nodes": ["spring"]}],
    "time": {"end": 3 * 3600, "step": 60},
}

with Estavelle() as model:
    model.initialize(CAVE)
    ids = model.get_node_ids()
    sink, spring = ids.index("sink-1"), ids.index("spring")
    recharge = model.get_value_ptr("recharge")
    outflow = model.get_value_ptr("outflow")

    while (time := model.get_current_time()) < model.get_end_time():
        recharge[sink] = np.interp(time, [0, 1800, 7200], [0, 0.3, 0.05])  # m³/s
        model.update()
        if model.get_current_time() % 3600 == 0:
            print(f"hour {model.get_current_time() / 3600:.0f}: the spring gives {outflow[spring]:.3f} m³/s")

    print(f"water balance error: {model.get_water_balance()['relative_error']:.0e}")
