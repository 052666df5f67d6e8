"""The unit of a quantity: how it is written, and how it converts to another.

From text to a converted number, with "Oven (min per 100)" as the example:

1. `spelling` and `currency` tidy the text, and `phrase` looks its words up in `vocabulary`.
2. `unit` puts the phrases together: minutes, divided by 100 of something.
3. `aspects` says what that means for usage: minutes of the resource, for 100 of the product.
4. `converter` works out the factor to the resource's unit and to the product's, which `basis` has settled.

`wording`, `spans`, `unstated` and `remarks` convert nothing. They refuse, or warn of, what may have been misread.
"""
