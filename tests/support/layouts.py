"""Small valid files in each benchmark layout."""

FJSPLIB = "2 3 1.67\n2 2 1 5 3 7 1 2 4\n1 2 1 6 2 8\n"
FLEXIBLE = {
    "fjsplib": FJSPLIB,
    "fjsplib-zero": "2 3\n2 2 0 5 2 7 1 1 4\n1 2 0 6 1 8\n",
    "matrix": "2\n3\n2 1\n5 0 7\n0 4 0\n6 8 0\n",
    "birgin": "3 1 3\n0 1\n2 0 5 2 7\n1 1 4\n2 0 6 1 8\n",
}
OR_LIBRARY = "# a comment\n2 2\n0 5 1 7\n1 4 0 6\n"
TAILLARD = "Nb of jobs, Nb of Machines\n2 2 99 98 12 11\nTimes\n5 7\n4 6\nMachines\n1 2\n2 1\n"
CLASSIC = {"or-library": OR_LIBRARY, "taillard": TAILLARD}
BY_JOB = FJSPLIB + "1 2\n3 4\n" + "5 6\n7 8\n" + "9 9\n9 9\n"
SAMPLES = FLEXIBLE | CLASSIC
