% Writes the series of write.py in every form that Octave can give it.
labels = {'G01', 'höhe', 'b', 'east', 'north'};
for k = 0:4
  e = struct('t', 10 * k, 'H', mod([0 1; 2 3; 4 5] + k, 4) + 1, 'R', diag([1 2 3] + k), 'Pbar', [4 + k, 1; 1, 3], ...
             'z', 3 * k + (0:2)', 'xbar', k + (0:1)', 'labels', {labels});
  structs(k + 1) = e;
  cells{k + 1} = e;
end
t = [structs.t]; H = cat(3, structs.H); R = cat(3, structs.R); Pbar = cat(3, structs.Pbar);
z = [structs.z]; xbar = [structs.xbar];
names = {'t', 'H', 'R', 'Pbar', 'z', 'xbar', 'labels'};
save('-v6', 'same-octave-v6.mat', names{:});
save('-v7', 'same-octave-v7.mat', names{:});
save('-v7', 'same-octave-structs.mat', 'structs');
save('-v6', 'same-octave-cells.mat', 'cells');
kf = struct('t', t, 'H', int16(H), 'R', single(R), 'P_minus', Pbar, 'z', uint8(z), 'x_minus', xbar, 'labels', {labels});
save('-v7', 'same-octave-struct.mat', 'kf');
fid = fopen('same-octave.json', 'w'); fputs(fid, jsonencode(structs)); fclose(fid);
save('-text', 'refused-v7-text.mat', names{:});
save('-binary', 'refused-v7-binary.mat', names{:});
save('-hdf5', 'refused-v7-hdf5.mat', names{:});
z = z'; xbar = xbar'; t = t';
save('-v7', 'same-octave-rows.mat', names{:});
t = {structs.t}; H = {structs.H}; R = {structs.R}; Pbar = {structs.Pbar}; z = {structs.z}; xbar = {structs.xbar};
save('-v7', 'same-octave-columns-of-cells.mat', names{:});
H = sparse(e.H); z = e.z; t = e.t;
save('-v7', 'same-octave-workspace.mat', 'structs', 'H', 'z', 't', 'k');
H = e.H; R = e.R; Pbar = e.Pbar; xbar = e.xbar; labels = char({'a', 'bb', 'c'});
save('-v4', 'last-v4.mat', names{:});
