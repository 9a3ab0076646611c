subdir('fluid_solid')
