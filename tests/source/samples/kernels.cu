__global__ void __launch_bounds__(256) multiply(const float *__restrict__ a, float *c, int n) {
    __shared__ float tile[16];
    int row = blockIdx.y * blockDim.y + threadIdx.y, column = threadIdx.x;
    if (row >= n || column >= n) return;
    atomicAdd(&c[row], __ldg(&a[column]));
    __syncthreads();
}
__global__ void clear(float *c, int n) {
    int i = threadIdx.x;
    if (i < n) c[i] = 0;
}
void start() { multiply<<<grid, 256>>>(a, c, n); }
