"""The configuration of least slack at given prices: one exact method for each kind of cost."""
