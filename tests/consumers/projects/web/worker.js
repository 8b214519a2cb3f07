import "kcentroids/worker-script";
