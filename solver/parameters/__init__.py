"""The structural parameters that the paper's running times depend on."""
