import gc

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=40)
settings.load_profile("seeded")

gc.set_threshold(100_000)  # with thousands of tests loaded, each full collection is slow
