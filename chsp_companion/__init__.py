"""All that is built on chsp_lib: the course, its widgets, the checks of the paper and the command."""
