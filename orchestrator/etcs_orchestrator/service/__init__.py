"""The REST service: a queue of campaigns on one bench, with results that outlive the process."""
