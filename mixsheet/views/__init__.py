"""What each sheet of the results says, as sentences, tables and charts.

`contents` lists the sheets, and each has a module whose `write` fills a page. `document` holds the things that a
page is made of. A view chooses and orders what the Result and `analysis` give it, and never calls a solver. It
knows no row number, font or colour: those belong to `excel`.
"""
