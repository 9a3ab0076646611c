subdir('linear')
subdir('multigrid')
subdir('acceleration')
