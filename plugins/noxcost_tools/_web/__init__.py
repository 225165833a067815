"""`noxcost serve`: a page in the browser, and the same figures as JSON.

The browser keeps each project's draft (`draft.py`), and sends the open one with each request.
`form/` turns a draft into the controls, and `results/` into what stands beside them.
`app.py` joins these to addresses, and `server.py` listens.
"""
