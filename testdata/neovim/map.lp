#sort town = {1, 2}.
road(1,2). road(2,1).
