"""`noxcost serve`: a page in the browser, and the same figures as JSON.

The browser holds a draft (`draft.py`) and sends it with each request. `form/` turns a draft into the controls, and
`results/` into what stands beside them. `app.py` joins these to addresses, and `server.py` listens.
"""
