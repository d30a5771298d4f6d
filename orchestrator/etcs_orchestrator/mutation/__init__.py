"""Makes wrong devices by rule from the outputs of a right one, and sees whether the lab fails them."""
