"""The paper's applications. Each reduces to an allocation, a covering or a packing."""
