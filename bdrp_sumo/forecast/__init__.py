"""Look ahead on the traffic model: `Forecaster.observe` a snapshot, `Forecaster.predict` from one, and `price` that."""
