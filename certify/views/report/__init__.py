"""``run`` and the ``Report`` that it returns, which calls on every other view."""
