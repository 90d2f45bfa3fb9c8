"""Run an online primal-dual algorithm, and judge its proof by computation."""


# The public names are in __init__.pyi. Each is imported on first use, so `verify` loads no solver.
# So is the loader: what failed here would exit 1 before the command could prevent it.
def __getattr__(name: str) -> object:
    import lazy_loader

    own = globals()
    own["__getattr__"], own["__dir__"], own["__all__"] = lazy_loader.attach_stub(__name__, __file__)
    return own[name] if name in own else own["__getattr__"](name)


def __dir__() -> object:
    return __getattr__("__all__")
