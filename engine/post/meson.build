subdir('charts')
subdir('study')
subdir('lesson')
subdir('report')
