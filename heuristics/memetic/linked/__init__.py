"""The makespan under blocking and waiting limits: whole jobs are taken out and put back."""
