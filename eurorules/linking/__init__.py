"""Files and layers to one rulebook with sound names."""
