subdir('linear')
subdir('multigrid')
subdir('acceleration')
subdir('nonlinear')
