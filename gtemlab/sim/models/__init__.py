"""How each kind of instrument behaves, whatever dialect it speaks. One module a role."""
